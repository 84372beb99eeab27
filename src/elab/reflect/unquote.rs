//! From the reflected syntax to resolved syntax, which is then elaborated as if the user had written it.

use rustc_hash::FxHashMap;

use super::{Mode, Ran, Stop};
use crate::elab::{Elab, Env};
use crate::scope::ast::{
    self, Arg, Argument, Binding, Expr, ExprKind, Literal, Name, Pattern, PatternKind, Rhs, VarId,
};
use crate::syntax::attribute::Attributes;
use crate::term::definition::Kind;
use crate::term::modality::Hiding;
use crate::term::reflected::{QuotedName, Reflected as R};
use crate::term::symbol::Symbol;
use crate::term::{Binder, Constant, Family, Node, Term, nested};
use crate::unify::Unifier;

pub(super) struct Unquoter<'u, 'a> {
    elab: &'u mut Elab<'a>,
    mode: &'u Mode<'a>,
    /// What the syntax is to be elaborated in. A core term enters the syntax as a variable that is defined here.
    pub(super) env: Env<'a>,
    embedded: FxHashMap<Term, VarId>,
    /// The variables that the syntax itself has bound so far, outermost first.
    bound: Vec<VarId>,
}

impl<'a> Elab<'a> {
    pub(super) fn unquote(&mut self, mode: &Mode<'a>, value: Term) -> Ran<'a, (Env<'a>, &'a Expr<'a>)> {
        let mut unquoter = Unquoter::new(self, mode);
        let expr = unquoter.boxed(value)?;
        Ok((unquoter.env, expr))
    }

    /// A binder for a variable that no name of the source refers to.
    pub(super) fn made_up_binder(&mut self, binder: Binder) -> ast::Binder<'a> {
        self.reflection.variables = self.reflection.variables.wrapping_add(1) % (1 << 31);
        let (span, var) = (self.span(), VarId(u32::MAX - self.reflection.variables));
        let Binder { name, hiding, .. } = binder;
        ast::Binder {
            span,
            var,
            name,
            label: None,
            hiding,
            attributes: Attributes { modality: binder.modality, ..Attributes::default() },
            pattern: None,
        }
    }
}

impl<'u, 'a> Unquoter<'u, 'a> {
    pub(super) fn new(elab: &'u mut Elab<'a>, mode: &'u Mode<'a>) -> Unquoter<'u, 'a> {
        Unquoter { elab, mode, env: mode.env, embedded: FxHashMap::default(), bound: Vec::new() }
    }

    fn keep<T: Copy>(&self, values: &[T]) -> &'a [T] {
        self.elab.arena.alloc_slice_copy(values)
    }

    fn placed(&self, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { span: self.elab.span(), kind }
    }

    fn malformed<T>(&self, message: impl Into<String>) -> Ran<'a, T> {
        Err(Stop::Malformed(self.elab.error("bad-reflection", message)))
    }

    pub(super) fn boxed(&mut self, value: Term) -> Ran<'a, &'a Expr<'a>> {
        let kind = nested!(self.elab.eval(), self.term(value))?;
        Ok(self.elab.arena.alloc(self.placed(kind)))
    }

    fn term(&mut self, value: Term) -> Ran<'a, ExprKind<'a>> {
        let (constructor, [first, second, _]) = self.elab.view_syntax(value)?;
        let head = match constructor {
            R::Var => {
                let index = self.elab.read_nat(first)?;
                ExprKind::Var(self.variable(index)?)
            }
            R::Con => return self.constructor(first, second),
            R::Def => self.definition(first)?,
            R::MetaTerm => return self.meta(first, second),
            R::PatternLam => match self.clauses(first)? {
                [] => return self.malformed("a pattern λ needs a clause"),
                clauses => ExprKind::PatternLambda(clauses),
            },
            R::Lam => {
                let hiding = self.elab.read_hiding(first)?;
                let (binder, body) = self.abstraction(Binder { hiding, ..Binder::PLAIN }, second)?;
                return Ok(ExprKind::Lambda(self.keep(&[Binding::Vars(binder, None)]), body));
            }
            R::Pi => {
                let (binder, domain) = self.elab.read_arg(first)?;
                let domain = self.boxed(domain)?;
                let (binder, body) = self.abstraction(Binder { name: self.name_for(domain), ..binder }, second)?;
                return Ok(ExprKind::Pi(self.keep(&[Binding::Vars(binder, Some(domain))]), body));
            }
            R::SortTerm => return self.sort(first),
            R::Lit => return self.literal(first),
            _ => return Ok(ExprKind::Underscore),
        };
        let arguments = self.elab.read_list(second)?;
        self.applied(head, &arguments)
    }

    fn applied(&mut self, head: ExprKind<'a>, arguments: &[Term]) -> Ran<'a, ExprKind<'a>> {
        let mut args: Vec<Arg<'a>> = Vec::with_capacity(arguments.len());
        for &argument in arguments {
            let (binder, value) = self.elab.read_arg(argument)?;
            let kind = nested!(self.elab.eval(), self.term(value))?;
            args.push(Argument { hiding: binder.hiding, name: None, value: self.placed(kind) });
        }
        Ok(if args.is_empty() {
            head
        } else {
            ExprKind::App(self.elab.arena.alloc(self.placed(head)), self.keep(&args))
        })
    }

    /// A variable that stands for a core term.
    fn embed(&mut self, value: Term, ty: Term, binder: Binder) -> VarId {
        *self.embedded.entry(value).or_insert_with(|| {
            let binder = self.elab.made_up_binder(binder);
            _ = self.elab.bind(&mut self.env, &binder, binder.attributes.modality, value, ty);
            binder.var
        })
    }

    /// The level in the context that an index means, if it passes all the variables that the syntax has bound.
    fn level_of(&self, index: u32) -> Option<u32> {
        self.env.context.len().checked_sub(index.checked_sub(self.bound.len() as u32)?.checked_add(1)?)
    }

    fn variable(&mut self, index: u32) -> Ran<'a, VarId> {
        if let Some(&id) = self.bound.iter().rev().nth(index as usize) {
            return Ok(id);
        }
        let message = || format!("the de Bruijn index {index} is out of scope");
        let level = self.level_of(index).ok_or_else(|| self.elab.error("bad-reflection", message()))?;
        let (value, variable) = (self.elab.eval().var(level), self.env.context.get(level));
        Ok(self.embed(value, variable.ty, variable.binder))
    }

    fn constructor_name(&mut self, name: Term) -> Ran<'a, &'a [Name<'a>]> {
        let name = self.elab.read_declared(name)?;
        match self.elab.sig().lookup(name.def) {
            definition if definition.constructor().is_some() => Ok(self.keep(&[name])),
            definition => {
                self.malformed(format!("`{}` is no constructor, so it needs `def`, not `con`", definition.name))
            }
        }
    }

    fn constructor(&mut self, name: Term, arguments: Term) -> Ran<'a, ExprKind<'a>> {
        let (names, arguments) = (self.constructor_name(name)?, self.elab.read_list(arguments)?);
        let def = self.elab.eval().sig.handle(names[0].def);
        let parameters =
            self.elab.sig().get(def).constructor().map_or(0, |constructor| constructor.parameters as usize);
        let count = parameters.saturating_sub(self.elab.implied_arguments(self.mode, def));
        // Parameters that are all unknown are read from the expected type, unless the next argument could pass for one.
        let mut are_blank = names[0].via.is_empty() && count <= arguments.len();
        for (place, &argument) in arguments.iter().enumerate().take(count + 1) {
            let (binder, value) = self.elab.read_arg(argument)?;
            are_blank &= (binder.hiding == Hiding::Visible) == (place == count)
                && (place == count || self.elab.view_syntax(value)?.0 == R::Unknown);
        }
        self.applied(ExprKind::Con(names), &arguments[if are_blank { count } else { 0 }..])
    }

    fn definition(&mut self, name: Term) -> Ran<'a, ExprKind<'a>> {
        let name = self.elab.read_declared(name)?;
        if name.def.file == QuotedName::SORTS {
            return Ok(ExprKind::sort_numbered(name.def.index));
        }
        let definition = self.elab.sig().lookup(name.def);
        Ok(match definition.kind {
            Kind::Constructor(_) => {
                return self.malformed(format!("`{}` is a constructor, so it needs `con`, not `def`", definition.name));
            }
            Kind::Field(_) => ExprKind::Proj(self.keep(&[name])),
            Kind::Variable(_) => ExprKind::Generalized(name),
            _ if self.mode.own.contains(&name.def) => {
                let callee = self.elab.as_seen(self.mode, name);
                let value = self.elab.finish(&callee);
                ExprKind::Var(self.embed(value, callee.ty, Binder { modality: definition.modality, ..Binder::PLAIN }))
            }
            _ => ExprKind::Def(name),
        })
    }

    fn meta(&mut self, meta: Term, arguments: Term) -> Ran<'a, ExprKind<'a>> {
        let (meta, arguments) = (self.elab.read_meta(meta)?, self.elab.read_list(arguments)?);
        let info = self.elab.solver.meta_info(meta);
        let (len, spine) = (info.context.len(), self.elab.eval().identity(info.context.len()));
        let (mut value, mut ty) = (self.elab.eval().intern(Node::Meta(meta, spine)), info.ty);
        // Nearly always the meta is applied to the very context that it was made in, which needs no checking.
        let mut is_at_home =
            len as usize <= arguments.len() && self.env.context.prefix(len).identity() == info.context.identity();
        for (level, &argument) in (0..len).zip(&arguments) {
            let (_, argument) = self.elab.read_pair(argument)?;
            let (constructor, [index, own, _]) = self.elab.view_syntax(argument)?;
            is_at_home = is_at_home && constructor == R::Var && self.elab.read_list(own)?.is_empty() && {
                let index = self.elab.read_nat(index)?;
                self.level_of(index) == Some(level)
            };
        }
        if !is_at_home {
            (value, ty) =
                (self.elab.eval().lambda_over(info.context, 0, value), self.elab.eval().pi_over(info.context, 0, ty));
        }
        let head = ExprKind::Var(self.embed(value, ty, Binder::PLAIN));
        self.applied(head, &arguments[if is_at_home { len as usize } else { 0 }..])
    }

    /// The name for a variable of this type that has none.
    fn name_for(&self, ty: &Expr<'a>) -> Symbol {
        match ty.kind {
            ExprKind::App(head, _) => self.name_for(head),
            ExprKind::Pi(..) => Symbol::new("f"),
            ExprKind::Universe(..) | ExprKind::Omega(..) => Symbol::new("A"),
            ExprKind::Def(name) => match self.elab.sig().lookup(name.def).name.text().chars().next() {
                Some(initial) if !initial.to_lowercase().eq([initial]) => {
                    Symbol::new(&initial.to_lowercase().to_string())
                }
                _ => Symbol::UNDERSCORE,
            },
            _ => Symbol::UNDERSCORE,
        }
    }

    /// The binder's name is used if the abstraction gives none.
    fn abstraction(&mut self, binder: Binder, value: Term) -> Ran<'a, (&'a [ast::Binder<'a>], &'a Expr<'a>)> {
        let (hint, body) = self.elab.read_pair(value)?;
        let name = [self.elab.read_hint(hint)?, binder.name].into_iter().find(|&name| name != Symbol::UNDERSCORE);
        let binder = self.elab.made_up_binder(Binder { name: name.unwrap_or_else(|| Symbol::new("z")), ..binder });
        self.bound.push(binder.var);
        let body = self.boxed(body)?;
        self.bound.pop();
        Ok((self.keep(&[binder]), body))
    }

    fn sort(&mut self, value: Term) -> Ran<'a, ExprKind<'a>> {
        let (constructor, [argument, ..]) = self.elab.view_syntax(value)?;
        let family = if matches!(constructor, R::PropAt | R::PropNumbered) { Family::Prop } else { Family::Set };
        let level = match constructor {
            R::SetAt | R::PropAt => *self.boxed(argument)?,
            R::UnknownSort => self.placed(ExprKind::Underscore),
            _ => {
                return match self.elab.read_nat(argument)? {
                    height if height >= u32::MAX - 1 => self.malformed("this universe level is too large"),
                    height if constructor == R::SetOmega => Ok(ExprKind::Omega(family, height)),
                    height => Ok(ExprKind::Universe(family, height)),
                };
            }
        };
        let head = self.elab.arena.alloc(self.placed(ExprKind::Universe(family, 0)));
        Ok(ExprKind::App(head, self.keep(&[Argument { hiding: Hiding::Visible, name: None, value: level }])))
    }

    fn literal(&mut self, value: Term) -> Ran<'a, ExprKind<'a>> {
        let [value, ..] = self.elab.view_syntax(value)?.1;
        let mut literal = self.elab.read_literal(value)?;
        if let Node::Nat(small) = self.elab.view().node(literal) {
            // The syntax refers to its numbers, and the store has a place for them.
            literal = self.elab.eval().constant(Constant::Natural(small.into()));
        }
        let Node::Constant(index) = self.elab.view().node(literal) else { return Err(self.elab.not_canonical(value)) };
        Ok(ExprKind::Literal(match self.elab.view().constant_at(index) {
            Constant::Natural(value) => Literal::Nat(value),
            Constant::Float(bits) => Literal::Float(f64::from_bits(*bits)),
            Constant::Char(character) => Literal::Char(*character),
            Constant::String(text) => Literal::String(text),
            constant => {
                self.elab.reflection.keeps_metas |= matches!(constant, Constant::Meta(_));
                Literal::Constant(constant)
            }
        }))
    }

    pub(super) fn clauses(&mut self, value: Term) -> Ran<'a, &'a [ast::Clause<'a>]> {
        let clauses = self.elab.read_list(value)?.into_iter().map(|clause| self.clause(clause));
        let clauses: Vec<_> = clauses.collect::<Ran<'a, _>>()?;
        Ok(self.keep(&clauses))
    }

    /// The types of its telescope are left to be inferred, as Agda leaves them.
    fn clause(&mut self, value: Term) -> Ran<'a, ast::Clause<'a>> {
        let (constructor, [telescope, patterns, body]) = self.elab.view_syntax(value)?;
        let (outer, mut unbound) = (self.bound.len(), FxHashMap::default());
        for entry in self.elab.read_list(telescope)? {
            let (name, _) = self.elab.read_pair(entry)?;
            let (name, var) = (self.elab.read_hint(name)?, self.elab.made_up_binder(Binder::PLAIN).var);
            self.bound.push(var);
            unbound.insert(var, name);
        }
        let patterns = self.patterns(patterns, &mut unbound)?;
        if let Some(name) = self.bound[outer..].iter().find_map(|var| unbound.get(var)) {
            let message = format!("the patterns of a clause do not bind `{name}`, which its telescope has");
            return Err(self.elab.error("bad-reflection", message).into());
        }
        let rhs = if constructor == R::BodyClause { Rhs::Expr(self.boxed(body)?) } else { Rhs::Absurd };
        self.bound.truncate(outer);
        let span = self.elab.span();
        Ok(ast::Clause { span, lhs_span: span, patterns, with_patterns: &[], steps: &[], local: None, rhs })
    }

    fn patterns(&mut self, value: Term, unbound: &mut FxHashMap<VarId, Symbol>) -> Ran<'a, &'a [ast::PatternArg<'a>]> {
        let mut patterns = Vec::new();
        for argument in self.elab.read_list(value)? {
            let (binder, pattern) = self.elab.read_arg(argument)?;
            let kind = nested!(self.elab.eval(), self.pattern(pattern, unbound))?;
            let hiding = if matches!(kind, PatternKind::Proj(..)) { Hiding::Visible } else { binder.hiding };
            patterns.push(Argument { hiding, name: None, value: Pattern { span: self.elab.span(), kind } });
        }
        Ok(self.keep(&patterns))
    }

    fn pattern(&mut self, value: Term, unbound: &mut FxHashMap<VarId, Symbol>) -> Ran<'a, PatternKind<'a>> {
        let (constructor, [first, second, _]) = self.elab.view_syntax(value)?;
        Ok(match constructor {
            R::ConPattern => PatternKind::Con(self.constructor_name(first)?, self.patterns(second, unbound)?),
            R::DotPattern => PatternKind::Dot(self.boxed(first)?),
            R::ProjPattern => {
                let name = self.elab.read_declared(first)?;
                PatternKind::Proj(self.keep(&[name]), ast::Placement::Postfix)
            }
            R::LitPattern => match self.literal(first)? {
                ExprKind::Literal(literal) if !matches!(literal, Literal::Float(_)) => PatternKind::Literal(literal),
                _ => return Err(self.elab.error("bad-pattern", "a floating-point literal cannot be a pattern").into()),
            },
            _ => {
                let index = self.elab.read_nat(first)?;
                let var = self.variable(index)?;
                match (constructor, unbound.remove(&var)) {
                    (R::AbsurdPattern, _) => PatternKind::Absurd,
                    (_, Some(name)) => PatternKind::Var(var, name),
                    (_, None) => PatternKind::Dot(self.elab.arena.alloc(self.placed(ExprKind::Var(var)))),
                }
            }
        })
    }
}
