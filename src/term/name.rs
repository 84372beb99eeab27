//! How files, definitions and sections are named in every store.

/// A source file, numbered by the driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileId(pub(crate) u32);

/// A definition. `index` counts its file's declared names, or from [`QName::MADE_UP`] those that the checker makes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct QName {
    pub(crate) file: FileId,
    pub(crate) index: u32,
}

impl QName {
    const MADE_UP: u32 = 1 << 31;

    pub(crate) fn is_made_up(self) -> bool {
        self.index >= QName::MADE_UP
    }

    fn place(self) -> (usize, usize) {
        (usize::from(self.is_made_up()), (self.index % QName::MADE_UP) as usize)
    }
}

/// A value for each name of one file.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct ByName<T>([Vec<T>; 2]);

impl<T: Clone + Default> ByName<T> {
    #[inline]
    pub(crate) fn get(&self, name: QName) -> Option<&T> {
        let (kind, place) = name.place();
        self.0[kind].get(place)
    }

    pub(crate) fn set(&mut self, name: QName, value: T) {
        let (kind, place) = name.place();
        let values = &mut self.0[kind];
        values.resize(values.len().max(place + 1), T::default());
        values[place] = value;
    }

    pub(super) fn make_up(&mut self, file: FileId) -> QName {
        self.0[1].push(T::default());
        QName { file, index: QName::MADE_UP + self.0[1].len() as u32 - 1 }
    }

    /// With the index of each name, in order.
    pub(super) fn iter(&self) -> impl Iterator<Item = (u32, &T)> {
        (0..).zip(&self.0[0]).chain((QName::MADE_UP..).zip(&self.0[1]))
    }

    pub(super) fn map<U>(&self, change: impl Fn(&T) -> U) -> ByName<U> {
        ByName(self.0.each_ref().map(|values| values.iter().map(&change).collect()))
    }

    pub(super) fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut().flatten()
    }
}

/// Anything that can have parameters: a module, a `where` block, a record's module or a module application.
/// The module of a data type is not one: it has the section of the declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SectionId {
    pub(crate) file: FileId,
    pub(crate) index: u32,
}
