//! Attributes such as `@0` and `@♭`, and the dots that mark irrelevance.

use smallvec::SmallVec;

use super::{Parser, syntax_error};
use crate::diagnostic::{Fallible, Span};
use crate::syntax::attribute::{Attributes, Remark, RemarkKind};
use crate::syntax::concrete::*;
use crate::syntax::token::Kind;
use crate::term::modality::{Cohesion, Modality, Polarity, Quantity};

/// Its place, its marks, and the `t` of `@(tactic t)`.
type Attribute<'a> = (Span, Attributes, Option<Expr<'a>>);

fn meaning(text: &str) -> (Attributes, Option<RemarkKind>) {
    let plain = |modality: Modality| Attributes { modality, ..Attributes::default() };
    let quantity =
        |it: Quantity| (Attributes { has_quantity: true, ..plain(it.into()) }, Some(RemarkKind::NeedsErasure));
    let relevance = |it: Relevance| (Attributes { has_relevance: true, ..plain(it.into()) }, None);
    let polarity = |it: Polarity| (plain(it.into()), Some(RemarkKind::NeedsPolarity));
    match text {
        "relevant" => relevance(Relevance::Relevant),
        "irr" | "irrelevant" => relevance(Relevance::Irrelevant),
        "shirr" | "shape-irrelevant" => relevance(Relevance::ShapeIrrelevant),
        "0" | "erased" => quantity(Quantity::Erased),
        "ω" | "plenty" => quantity(Quantity::Plenty),
        "♭" | "flat" => (plain(Cohesion::Flat.into()), Some(RemarkKind::NeedsCohesion)),
        "mixed" => polarity(Polarity::Mixed),
        "-" => polarity(Polarity::Negative),
        "+" => polarity(Polarity::Positive),
        "++" => polarity(Polarity::StrictlyPositive),
        "unused" => polarity(Polarity::Unused),
        "lock" | "tick" => (plain(Cohesion::Tick.into()), Some(RemarkKind::NeedsGuarded)),
        "notlock" => (Attributes::default(), None),
        _ => (Attributes::default(), Some(RemarkKind::Unknown)),
    }
}

/// The marks of `outer` and those of `inner`, which stands at `span`.
pub(super) fn combine(outer: Attributes, inner: Attributes, span: Span) -> Fallible<Attributes> {
    outer.and(inner).ok_or_else(|| syntax_error(span, "this conflicts with another attribute or dot"))
}

impl<'a> Parser<'a> {
    pub(super) fn remark(&mut self, span: Span, kind: RemarkKind) {
        self.remarks.push(Remark { span, kind });
    }

    /// What follows the `@` at `start`.
    fn attribute(&mut self, start: Span) -> Fallible<Attribute<'a>> {
        if self.cursor.kind == Kind::OpenParen && self.cursor.peek() == Kind::Reflection {
            let tactic = self.tactic()?;
            return Ok((self.since(start), Attributes::default(), Some(tactic)));
        }
        // A word here is no name, so it is not interned as one.
        let word = if self.cursor.kind == Kind::Name { self.cursor.advance() } else { self.required_atom()?.span };
        let (attributes, remark) = meaning(self.slice(word));
        self.remarks.extend(remark.map(|kind| Remark { span: start.to(word), kind }));
        Ok((start.to(word), attributes, None))
    }

    /// The attributes that come next, after any that have been read.
    fn attributes(&mut self, first: Option<Attribute<'a>>) -> Fallible<SmallVec<[Attribute<'a>; 2]>> {
        let mut all = SmallVec::from_iter(first);
        while self.cursor.kind == Kind::At {
            let start = self.cursor.advance();
            all.push(self.attribute(start)?);
        }
        Ok(all)
    }

    fn note_plenty(&mut self, all: &[Attribute<'a>], owner: Span) {
        let first = all.iter().find(|(_, attributes, _)| attributes.has_quantity);
        if let Some(&(span, ..)) = first.filter(|(_, attributes, _)| attributes.modality.quantity() == Quantity::Plenty)
        {
            self.remark(span, RemarkKind::Plenty(owner.start));
        }
    }

    /// The attributes after `data`, `record`, `module` or `λ`, of which only the first quantity counts.
    /// They belong to what starts at `owner`, or else to the name after them.
    pub(super) fn quantity(&mut self, owner: Option<Span>) -> Fallible<Quantity> {
        let (all, mut quantity) = (self.attributes(None)?, None);
        self.note_plenty(&all, owner.unwrap_or(self.cursor.span()));
        for (span, attributes, _) in all {
            match (attributes.has_quantity, quantity) {
                (true, None) => quantity = Some(attributes.modality.quantity()),
                (true, Some(_)) => self.remark(span, RemarkKind::Repeated),
                (false, _) => self.remark(span, RemarkKind::NotQuantity),
            }
        }
        Ok(quantity.unwrap_or_default())
    }

    /// What follows the `@` at `start`. Attributes cover all the atoms after them.
    pub(super) fn attributed(&mut self, start: Span) -> Fallible<ExprKind<'a>> {
        let first = self.attribute(start)?;
        let all = self.attributes(Some(first))?;
        self.note_plenty(&all, self.cursor.span());
        let attributes =
            all.iter().try_fold(Attributes::default(), |all, &(span, next, _)| combine(all, next, span))?;
        let base = self.nested(Self::push_atoms)?;
        match self.take_items(base) {
            [] => Err(self.expected("a name")),
            [Expr { kind: ExprKind::Binding(_), span }, ..] => {
                Err(syntax_error(*span, "the attributes of a typed binding stand inside its bracket"))
            }
            items => {
                let kind = ExprKind::Attributed(attributes, self.arena.alloc(Expr::row(items)));
                let marked = Expr { span: self.since(start), kind };
                let tactic = all.iter().rev().find_map(|&(.., tactic)| tactic);
                Ok(tactic.map_or(kind, |tactic| ExprKind::Tactic(self.arena.alloc([tactic, marked]))))
            }
        }
    }

    /// What follows `.` or `..`.
    pub(super) fn dotted(&mut self, relevance: Relevance) -> Fallible<ExprKind<'a>> {
        let inner = self.required_atom()?;
        let ExprKind::Binding(&Binding::Typed(binders, ty)) = inner.kind else {
            return Ok(ExprKind::Dotted(relevance, self.arena.alloc(inner)));
        };
        let binders = self.arena.alloc_slice_copy(binders);
        for binder in &mut *binders {
            binder.attributes = combine(Attributes::of_dots(relevance), binder.attributes, inner.span)?;
        }
        Ok(ExprKind::Binding(self.arena.alloc(Binding::Typed(binders, ty))))
    }
}
