//! Concrete syntax: a file as it was written.

#[derive(Clone, Copy, Debug)]
pub(crate) struct File<'a> {
    pub(crate) text: &'a str,
}
