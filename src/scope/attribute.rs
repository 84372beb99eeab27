//! Attributes: the options that they need, and the places where some of them mean nothing.

use super::ast::{ExprKind, Hiding};
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::syntax::attribute::{Attributes, Remark, RemarkKind};
use crate::syntax::concrete as c;
use crate::term::modality::{Cohesion, Modality, Polarity, Quantity, Relevance};

impl<'a> Resolver<'a, '_> {
    /// Reports what the parser has noted. A missing option is reported at its first use only.
    pub(super) fn report_remarks(&mut self, remarks: &[Remark]) {
        let (options, mut missing) = (self.request.options, Vec::new());
        for &Remark { span, kind } in remarks {
            let mut needs = |is_on: bool, option: &'static str| {
                (!is_on && !missing.contains(&option)).then(|| {
                    missing.push(option);
                    Problem::error("option-needed", span, format!("this attribute needs {option}"))
                })
            };
            let ignored = |warning, reason| Some(Problem::warning(warning, span, format!("this is ignored: {reason}")));
            let problem = match kind {
                RemarkKind::NeedsErasure => needs(options.erasure, "--erasure"),
                RemarkKind::NeedsCohesion => needs(options.cohesion, "--cohesion"),
                RemarkKind::NeedsPolarity => needs(options.polarity, "--polarity"),
                RemarkKind::NeedsGuarded => needs(options.guarded, "--guarded"),
                RemarkKind::Unknown => ignored(Warning::UnknownAttribute, "there is no such attribute"),
                RemarkKind::Misplaced => ignored(Warning::MisplacedAttributes, "a clause has no attributes"),
                RemarkKind::NotQuantity => ignored(Warning::UnsupportedAttribute, "only `@0` or `@ω` can stand here"),
                RemarkKind::Plenty(owner) => {
                    self.plenty.insert(owner, span);
                    None
                }
                RemarkKind::Repeated => ignored(Warning::MultipleAttributes, "a quantity has been given already"),
            };
            self.problems.extend(problem.map(|problem| *problem));
        }
    }

    /// `A → B`, where `A` may have dots, attributes and braces around it.
    pub(super) fn arrow(&mut self, mut domain: &'a c::Expr<'a>, codomain: &'a c::Expr<'a>) -> Fallible<ExprKind<'a>> {
        let (mut hiding, mut all) = (Hiding::Visible, Attributes::default());
        loop {
            let (marks, inner) = match (domain.kind, domain.without_parens().kind) {
                (c::ExprKind::Attributed(marks, inner), _)
                    if all == Attributes::default() && hiding == Hiding::Visible =>
                {
                    (marks, inner)
                }
                (_, c::ExprKind::Attributed(..)) => {
                    return Err(Problem::error(
                        "parse-error",
                        domain.span,
                        "the attributes of a domain come before its dots and brackets",
                    ));
                }
                (_, c::ExprKind::Dotted(relevance, inner)) => (Attributes::of_dots(relevance), inner),
                (c::ExprKind::Braced(own, None, inner), _) if hiding == Hiding::Visible => {
                    hiding = own;
                    (Attributes::default(), inner)
                }
                _ => return Ok(ExprKind::Arrow(hiding, all.modality, self.boxed(domain), self.boxed(codomain))),
            };
            let conflict =
                || Problem::error("parse-error", domain.span, "this conflicts with another attribute or dot");
            (all, domain) = (all.and(marks).ok_or_else(conflict)?, inner);
        }
    }

    /// The modality of a field, which can have no cohesion and no polarity.
    pub(super) fn field_modality(&mut self, span: Span, written: Modality) -> Modality {
        if written.cohesion() != Cohesion::Continuous {
            self.report(*Problem::warning(Warning::FixingCohesion, span, "`@♭` and `@tick` are ignored here"));
        }
        if written.polarity() != Polarity::Mixed {
            self.report(*Problem::warning(Warning::FixingPolarity, span, "a polarity is ignored here"));
        }
        Modality::from(written.relevance()).with_quantity(written.quantity())
    }

    /// A constructor can have a quantity only.
    pub(super) fn constructor_quantity(&mut self, span: Span, written: Modality) -> Quantity {
        if written.relevance() != Relevance::Relevant {
            self.report(*Problem::warning(Warning::FixingRelevance, span, "a constructor is always relevant"));
        }
        self.field_modality(span, written).quantity()
    }
}
