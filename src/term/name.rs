//! How files, definitions and sections are named in every store.

/// A source file, numbered by the driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileId(pub(crate) u32);

/// A definition. `index` counts its file's declared names first, and then those that the type checker makes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct QName {
    pub(crate) file: FileId,
    pub(crate) index: u32,
}

/// Anything that can have parameters: a module, a `where` block, a record's module or a module application.
/// The module of a data type is not one: it has the section of the declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SectionId {
    pub(crate) file: FileId,
    pub(crate) index: u32,
}
