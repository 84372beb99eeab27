//! A call-by-need machine for long reductions. It interns only its result, and its stacks are vectors.
//!
//! It pushes arguments and enters heads, as Krivine's machine does, and overwrites a thunk with its value. It does not
//! say why its result is stuck: the caller finds that out, in few steps, from the term that it returns.

mod call;
mod code;
mod heap;
mod read_back;

use self::call::{Alternative, Call};
use self::code::{Code, Operation, Target};
use self::heap::{Heap, Ref, Tag};
use super::Eval;
use crate::stats::Counter;
use crate::syntax::symbol::Symbol;
use crate::term::builtin::Builtin;
use crate::term::{Exceeded, Node, Term};

/// Words allocated between two collections, at least. Both spaces then fit in the processor's cache.
const NURSERY: usize = 1 << 16;

/// What waits for the value that is being computed.
#[derive(Clone, Copy)]
struct Frame {
    /// A thunk to overwrite, or else the latest call.
    thunk: Option<Ref>,
    /// The base to go back to.
    base: u32,
}

enum Next {
    /// Applies an object to the arguments above the base.
    Enter(Ref),
    /// Hands a value to the last frame. No argument is above the base.
    Return(Ref),
}

struct Machine<'m, 'a> {
    eval: &'m mut Eval<'a>,
    code: Code<'a>,
    heap: Heap,
    spare: Heap,
    /// The size of the heap at which it is next collected.
    threshold: usize,
    globals: Vec<Ref>,
    /// Eliminations, the first on top.
    stack: Vec<Ref>,
    /// The eliminations below it belong to frames.
    base: usize,
    frames: Vec<Frame>,
    locals: Vec<Ref>,
    calls: Vec<Call<'a>>,
    slots: Vec<Ref>,
    alternatives: Vec<Alternative<'a>>,
    /// The positions of `zero` and `suc` in their data type.
    numerals: Option<[u32; 2]>,
}

impl Eval<'_> {
    /// A reduct of the term that is in weak-head form, or a few steps from it.
    pub(super) fn run_machine(&mut self, term: Term) -> Term {
        // Loose indices become fresh levels for the while.
        let (first, count) = (self.top(term), self.loose(term));
        let variables = &self.variables(first + count)[first as usize..];
        let closed = self.instantiate_all(term, variables);
        let mut result = Machine::new(self).run(closed);
        result = self.close_lambdas(first, &vec![Symbol::UNDERSCORE; count as usize], result);
        (0..count).fold(result, |term, _| if let Node::Lam(_, body) = self.node(term) { body } else { term })
    }
}

impl<'m, 'a> Machine<'m, 'a> {
    fn new(eval: &'m mut Eval<'a>) -> Machine<'m, 'a> {
        let (code, heap, spare, globals, stack, frames, locals, calls, slots, alternatives) = Default::default();
        let mut position =
            |builtin| Some(eval.sig.builtin(builtin).and_then(|def| eval.sig.get(def).constructor())?.position);
        let numerals = position(Builtin::Zero).zip(position(Builtin::Suc)).map(Into::into);
        Machine {
            eval,
            numerals,
            code,
            heap,
            spare,
            threshold: NURSERY,
            globals,
            stack,
            base: 0,
            frames,
            locals,
            calls,
            slots,
            alternatives,
        }
    }

    fn run(&mut self, term: Term) -> Term {
        let mut next = Next::Enter(self.load(term));
        loop {
            next = match next {
                Next::Enter(object) => self.enter(object),
                Next::Return(value) => {
                    let Some(frame) = self.frames.pop() else { return self.read_back(value) };
                    self.base = frame.base as usize;
                    match frame.thunk {
                        Some(thunk) => {
                            self.heap.forward(thunk, value);
                            Next::Enter(value)
                        }
                        None => self.resume(),
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn enter(&mut self, mut object: Ref) -> Next {
        if self.heap.size() + self.frames.len() + self.stack.len() > self.threshold {
            object = self.collect(object);
        }
        let object = self.heap.follow(object);
        let (info, available) = (self.heap.info(object), self.stack.len() - self.base);
        match self.heap.tag(object) {
            Tag::Thunk => {
                self.locals.clear();
                self.heap.fields(object).iter().for_each(|&field| self.locals.push(field));
                self.start_thunk(object);
                self.execute(info)
            }
            Tag::Selection => {
                let record = self.heap.fields(object)[0];
                self.start_thunk(object);
                self.stack.push(Ref::projection(info));
                Next::Enter(record)
            }
            // Its value needs its value.
            Tag::Running | Tag::Forward => Exceeded::Steps.abort(),
            _ if available == 0 => Next::Return(object),
            Tag::Function => self.apply(object, info, available),
            Tag::Applied => {
                self.stack.extend(self.heap.fields(object).iter().rev());
                self.call(info)
            }
            Tag::Inert | Tag::Nat => self.ill_typed(),
        }
    }

    #[inline(always)]
    fn start_thunk(&mut self, thunk: Ref) {
        match self.frames.last() {
            // In tail position it has the value of the thunk before it, so a loop piles up no frames.
            Some(&Frame { thunk: Some(outer), .. }) if self.stack.len() == self.base => self.heap.forward(thunk, outer),
            _ => {
                self.heap.set_running(thunk);
                self.push_frame(Some(thunk));
            }
        }
    }

    #[inline(always)]
    fn push_frame(&mut self, thunk: Option<Ref>) {
        self.frames.push(Frame { thunk, base: self.base as u32 });
        self.base = self.stack.len();
    }

    #[inline(always)]
    fn apply(&mut self, function: Ref, unit: u32, available: usize) -> Next {
        let held = self.heap.fields(function);
        let needed = self.code.units[unit as usize].locals as usize - held.len();
        let rest = self.stack.len() - needed.min(available);
        self.locals.clear();
        held.iter().for_each(|&field| self.locals.push(field));
        for &argument in self.stack[rest..].iter().rev() {
            if argument.field().is_some() {
                return self.ill_typed();
            }
            self.locals.push(argument);
        }
        self.stack.truncate(rest);
        if available < needed {
            return Next::Return(self.heap.allocate(Tag::Function, unit, self.locals.iter().copied()));
        }
        self.execute(unit)
    }

    /// Runs a unit whose locals are in place.
    #[inline(always)]
    fn execute(&mut self, unit: u32) -> Next {
        self.tick();
        let body = match self.code.units[unit as usize].body {
            Some(body) => body,
            None => self.compile(unit),
        };
        let locals = &self.locals[..];
        for operation in &self.code.operations[body.start as usize..body.end as usize] {
            let operand = match *operation {
                Operation::Local(place) => locals[place as usize].plain(),
                Operation::Global(number) => self.globals[number as usize],
                Operation::Close(tag, unit, ref range) => {
                    let places = &self.code.captures[range.start as usize..range.end as usize];
                    self.heap.allocate(tag, unit, places.iter().map(|&place| locals[place as usize]))
                }
                Operation::Project(field) => Ref::projection(field),
                Operation::Irrelevant => self.stack.remove(self.stack.len() - 1).irrelevant(),
            };
            self.stack.push(operand);
        }
        match body.target {
            Target::Local(place) => Next::Enter(locals[place as usize]),
            Target::Top => Next::Enter(self.stack.remove(self.stack.len() - 1)),
            Target::Head(head) => self.call(head),
        }
    }

    #[inline(always)]
    fn tick(&mut self) {
        self.eval.step();
        self.eval.stats.count(Counter::Reductions);
    }

    #[cold]
    fn ill_typed(&mut self) -> Next {
        self.eval.met_ill_typed = true;
        self.stack.truncate(self.base);
        Next::Enter(self.load(Term::ERROR))
    }

    /// What stays alive counts against the limit on nodes, at two words a node.
    #[cold]
    fn collect(&mut self, mut current: Ref) -> Ref {
        let thunks = self.frames.iter_mut().filter_map(|frame| frame.thunk.as_mut());
        let roots = self.globals.iter_mut().chain(&mut self.stack).chain(&mut self.slots).chain(thunks);
        self.heap.collect(&mut self.spare, roots.chain([&mut current]));
        let live = self.heap.size() + self.frames.len() + self.stack.len();
        let bytes = size_of_val(&self.frames[..]) + size_of_val(&self.calls[..]) + size_of_val(&self.slots[..]);
        if live + bytes / 4 > (self.eval.limits.nodes as usize * 2).min(heap::CAPACITY) {
            Exceeded::Nodes.abort();
        }
        self.threshold = live + (live + self.globals.len() + self.slots.len()).max(NURSERY);
        current
    }
}
