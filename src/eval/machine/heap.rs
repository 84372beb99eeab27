//! The machine's objects, in one vector of words, and the copying collector that keeps that vector small.
//!
//! An object is a header (tag and length), a word whose meaning the tag gives, and its fields.

use super::words::Words;

/// An object, perhaps as an irrelevant argument; or, among eliminations, a projection.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Ref(u32);

impl Ref {
    const PROJECTION: u32 = 1 << 31;
    const IRRELEVANT: u32 = 1 << 30;
    const ADDRESS: u32 = Ref::IRRELEVANT - 1;

    pub(super) fn projection(head: u32) -> Ref {
        Ref(head | Ref::PROJECTION)
    }

    #[inline(always)]
    pub(super) fn field(self) -> Option<u32> {
        (self.0 & Ref::PROJECTION != 0).then_some(self.0 & Ref::ADDRESS)
    }

    pub(super) fn irrelevant(self) -> Ref {
        Ref(self.0 | Ref::IRRELEVANT)
    }

    pub(super) fn is_irrelevant(self) -> bool {
        self.0 & Ref::IRRELEVANT != 0
    }

    #[inline(always)]
    pub(super) fn plain(self) -> Ref {
        Ref(self.0 & Ref::ADDRESS)
    }

    #[inline(always)]
    fn address(self) -> usize {
        self.plain().0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    /// A unit, and the variables that it captures.
    Thunk,
    /// A field's head, and the record that it is yet to be taken from.
    Selection,
    /// A thunk that is being evaluated. It holds on to nothing.
    Running,
    /// The address of the object that has taken its place.
    Forward,
    /// A unit that is a λ, its captured variables, and fewer arguments than it takes.
    Function,
    /// A head and its eliminations: a constructor, a neutral term, or a call that is stuck.
    Applied,
    /// A unit that is a type or a level, which the machine does not look into, and its captured variables.
    Inert,
    /// A natural, in two fields that are not references. Or without fields, the number of a large value.
    Nat,
}

const TAGS: [Tag; 8] =
    [Tag::Thunk, Tag::Selection, Tag::Running, Tag::Forward, Tag::Function, Tag::Applied, Tag::Inert, Tag::Nat];

/// The most words that may be live, so that twice as many still have addresses.
pub(super) const CAPACITY: usize = Ref::ADDRESS as usize / 4;

#[derive(Default)]
pub(super) struct Heap {
    words: Words,
}

impl Heap {
    #[inline(always)]
    pub(super) fn size(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub(super) fn room(&self) -> usize {
        self.words.room()
    }

    pub(super) fn reserve(&mut self, room: usize) {
        self.words.reserve(room);
    }

    #[inline]
    pub(super) fn allocate(&mut self, tag: Tag, info: u32, fields: impl ExactSizeIterator<Item = Ref>) -> Ref {
        self.words.reserve(fields.len() + 2);
        self.allocate_within(tag, info, fields)
    }

    /// As `allocate`, where the room is known to be there.
    #[inline(always)]
    pub(super) fn allocate_within(&mut self, tag: Tag, info: u32, fields: impl ExactSizeIterator<Item = Ref>) -> Ref {
        let object = Ref(self.words.len() as u32);
        let (header, places) = self.words.grow(fields.len() + 2).split_at_mut(2);
        (header[0], header[1]) = (Ref((fields.len() as u32) << 3 | tag as u32), Ref(info));
        places.iter_mut().zip(fields).for_each(|(place, field)| *place = field);
        object
    }

    /// A copy of an object with more fields, where the room is known to be there.
    #[inline(always)]
    pub(super) fn extend_within(&mut self, object: Ref, more: impl ExactSizeIterator<Item = Ref>) -> Ref {
        let (from, to, size) = (object.address(), self.words.len(), self.fields(object).len() + 2);
        self.words.grow(size + more.len());
        let words = self.words.whole_mut();
        words[to] = Ref(words[from].0 + ((more.len() as u32) << 3));
        (1..size).for_each(|place| words[to + place] = words[from + place]);
        words[to + size..].iter_mut().zip(more).for_each(|(place, field)| *place = field);
        Ref(to as u32)
    }

    #[inline]
    pub(super) fn allocate_nat(&mut self, value: u64) -> Ref {
        self.allocate(Tag::Nat, 0, [Ref(value as u32), Ref((value >> 32) as u32)].into_iter())
    }

    #[inline(always)]
    pub(super) fn tag(&self, object: Ref) -> Tag {
        TAGS[self.words.whole()[object.address()].0 as usize & 7]
    }

    #[inline(always)]
    pub(super) fn is(&self, object: Ref, tag: Tag) -> bool {
        self.words.whole()[object.address()].0 & 7 == tag as u32
    }

    #[inline(always)]
    pub(super) fn is_value(&self, object: Ref) -> bool {
        self.words.whole()[object.address()].0 & 7 >= Tag::Function as u32
    }

    /// Where a `Forward` leads.
    #[inline(always)]
    pub(super) fn target(&self, object: Ref) -> Ref {
        Ref(self.info(object))
    }

    #[inline(always)]
    pub(super) fn info(&self, object: Ref) -> u32 {
        self.words.whole()[object.address() + 1].0
    }

    #[inline(always)]
    pub(super) fn fields(&self, object: Ref) -> &[Ref] {
        let start = object.address();
        &self.words.whole()[start + 2..][..self.words.whole()[start].0 as usize >> 3]
    }

    #[inline(always)]
    pub(super) fn as_nat(&self, object: Ref) -> Option<u64> {
        match (self.tag(object), self.fields(object)) {
            (Tag::Nat, [low, high]) => Some(u64::from(low.0) | u64::from(high.0) << 32),
            _ => None,
        }
    }

    /// The object that a reference has come to stand for.
    #[inline(always)]
    pub(super) fn follow(&self, mut object: Ref) -> Ref {
        while self.is(object, Tag::Forward) {
            object = self.target(object);
        }
        object.plain()
    }

    /// The value of an object that has been evaluated.
    #[inline(always)]
    pub(super) fn value(&self, object: Ref) -> Option<Ref> {
        Some(self.follow(object)).filter(|&object| self.is_value(object))
    }

    #[inline(always)]
    pub(super) fn set_running(&mut self, object: Ref) {
        self.words.whole_mut()[object.address()] = Ref(Tag::Running as u32);
    }

    #[inline(always)]
    pub(super) fn forward(&mut self, object: Ref, target: Ref) {
        self.words.whole_mut()[object.address()..][..2].copy_from_slice(&[Ref(Tag::Forward as u32), target]);
    }

    /// Keeps what the roots reach, and updates them. `spare` lends its memory, and gets the old memory.
    pub(super) fn collect<'r>(&mut self, spare: &mut Heap, roots: impl Iterator<Item = &'r mut Ref>) {
        spare.words.truncate(0);
        roots.for_each(|root| *root = self.evacuate(spare, *root));
        let mut scanned = 0;
        while scanned < spare.words.len() {
            let object = Ref(scanned as u32);
            let fields = scanned + 2..scanned + 2 + spare.fields(object).len();
            scanned = fields.end;
            if spare.tag(object) != Tag::Nat {
                for place in fields {
                    spare.words[place] = self.evacuate(spare, spare.words[place]);
                }
            }
        }
        std::mem::swap(self, spare);
    }

    /// Gives each large value a new number. The heap must have just been collected, so that its objects are in a row.
    pub(super) fn renumber_large(&mut self, mut renumber: impl FnMut(u32) -> u32) {
        let mut address = 0;
        while address < self.words.len() {
            let object = Ref(address as u32);
            if self.is(object, Tag::Nat) && self.fields(object).is_empty() {
                self.words[address + 1] = Ref(renumber(self.info(object)));
            }
            address += 2 + self.fields(object).len();
        }
    }

    /// An object that has been copied is a `Forward` of length one, whose address is in the new space.
    #[inline]
    fn evacuate(&mut self, to: &mut Heap, reference: Ref) -> Ref {
        const MOVED: Ref = Ref(1 << 3 | Tag::Forward as u32);
        if reference.field().is_some() {
            return reference;
        }
        let mut object = reference;
        while self.words.whole()[object.address()] == Ref(Tag::Forward as u32) {
            object = self.target(object);
        }
        if self.words.whole()[object.address()] != MOVED {
            let copy = to.allocate(self.tag(object), self.info(object), self.fields(object).iter().copied());
            self.words.whole_mut()[object.address()..][..2].copy_from_slice(&[MOVED, copy]);
        }
        Ref(self.info(object) | reference.0 & Ref::IRRELEVANT)
    }
}
