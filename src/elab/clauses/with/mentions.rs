//! The variables that some clauses name, and the modules whose definitions they do, before those clauses are checked.

use rustc_hash::FxHashSet;

use crate::scope::ast::{Application, Binding, Clause, Decl, DeclKind, Expr, ExprKind, Let, Name, Rhs, Step, VarId};
use crate::stack::grow;
use crate::term::Signature;
use crate::term::name::SectionId;

/// Patterns are not looked at, nor the types and records that a `where` block declares.
pub(super) fn named_by(sig: &Signature<'_>, clauses: &[Clause<'_>]) -> Named {
    let mut search = Search { sig, found: Named::default() };
    search.clauses(clauses);
    search.found
}

#[derive(Default)]
pub(super) struct Named {
    pub(super) sections: Vec<SectionId>,
    pub(super) variables: FxHashSet<VarId>,
}

struct Search<'s, 'a> {
    sig: &'s Signature<'a>,
    found: Named,
}

impl Search<'_, '_> {
    fn name(&mut self, name: &Name<'_>) {
        let home = name.via.last().copied().or(self.sig.lookup(name.def).section);
        self.found.sections.extend(home.filter(|home| !self.found.sections.contains(home)));
    }

    fn clauses(&mut self, clauses: &[Clause<'_>]) {
        for clause in clauses {
            for step in clause.steps {
                match step {
                    Step::Rewrite(proof) => self.expr(proof),
                    Step::Invert(subjects, _) => subjects.iter().for_each(|subject| self.expr(&subject.value)),
                    Step::Using(lets) => self.lets(lets),
                }
            }
            clause.local.iter().for_each(|local| self.decls(local.decls));
            match clause.rhs {
                Rhs::Expr(body) => self.expr(body),
                Rhs::With(subjects, inner, _) => {
                    subjects.iter().for_each(|subject| self.expr(&subject.value));
                    grow(|| self.clauses(inner));
                }
                Rhs::Absurd => {}
            }
        }
    }

    fn decls(&mut self, decls: &[Decl<'_>]) {
        for decl in decls {
            grow(|| match decl.kind {
                DeclKind::Mutual(inner, _) | DeclKind::Section(.., inner) => self.decls(inner),
                DeclKind::Signature(signature) => self.expr(signature.scheme.ty),
                DeclKind::Clauses(_, clauses) => self.clauses(clauses),
                DeclKind::Apply(application) => self.application(application),
                _ => {}
            });
        }
    }

    fn application(&mut self, application: &Application<'_>) {
        self.found.sections.push(application.source.via.last().copied().unwrap_or(application.source.section));
        application.args.iter().for_each(|arg| self.expr(&arg.value));
    }

    fn lets(&mut self, lets: &[Let<'_>]) {
        for binding in lets {
            match binding {
                Let::Value { ty, value, .. } => ty.iter().chain([value]).for_each(|expr| self.expr(expr)),
                Let::Pattern { value, .. } => self.expr(value),
                Let::Apply(application) => self.application(application),
                _ => {}
            }
        }
    }

    fn expr(&mut self, expr: &Expr<'_>) {
        grow(|| match expr.kind {
            ExprKind::Var(id) => _ = self.found.variables.insert(id),
            ExprKind::Def(name) => self.name(&name),
            ExprKind::Proj(names) => names.iter().for_each(|name| self.name(name)),
            ExprKind::App(head, args) => {
                [head].into_iter().chain(args.iter().map(|arg| &arg.value)).for_each(|it| self.expr(it))
            }
            ExprKind::Lambda(bindings, body) | ExprKind::Pi(bindings, body) => {
                for binding in bindings {
                    match binding {
                        Binding::Vars(_, ty) => ty.iter().for_each(|ty| self.expr(ty)),
                        Binding::Let(lets) => self.lets(lets),
                    }
                }
                self.expr(body);
            }
            ExprKind::PatternLambda(clauses) => self.clauses(clauses),
            ExprKind::ErasedLambda(inner) => self.expr(inner),
            ExprKind::Arrow(.., domain, codomain) => [domain, codomain].into_iter().for_each(|it| self.expr(it)),
            ExprKind::Let(lets, body) => {
                self.lets(lets);
                self.expr(body);
            }
            ExprKind::Record(record) => record.fields.iter().for_each(|field| self.expr(field.value)),
            ExprKind::RecordUpdate(old, fields) => {
                [old].into_iter().chain(fields.iter().map(|it| it.value)).for_each(|it| self.expr(it))
            }
            _ => {}
        });
    }
}
