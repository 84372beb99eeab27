//! One source file, read and ready to check: its text, its name and its options.

use std::borrow::Cow;
use std::path::Path;

use super::library::Project;
use super::reader::{Reader, Scanned};
use super::search::Location;
use super::{Config, Dialect, builtin};
use crate::diagnostic::{Problem, Span};
use crate::options::flags::Flags;
use crate::options::{Options, Relaxations};
use crate::scope::ast::FileId;
use crate::syntax::literate::{self, Format};
use crate::syntax::outline::{Mention, Outline};
use crate::syntax::{self, source};

/// Offsets are 32 bits wide, and decoding a faulty file can triple its size.
const LARGEST_FILE: u64 = 1 << 30;

const BAD_OPTION: &str = "bad-option";

#[derive(Clone, PartialEq)]
pub(crate) struct Unit {
    /// What its names are filed under: its place in the graph, unless a session keeps another number for it.
    pub(super) id: FileId,
    pub(super) name: String,
    /// The path as it is shown.
    pub(super) file: String,
    pub(super) location: Location,
    pub(super) text: Cow<'static, str>,
    pub(super) format: Format,
    /// The names of the libraries that it is in.
    pub(super) libraries: Vec<String>,
    /// Whether it was asked for, and is not only imported.
    pub(super) is_named: bool,
    pub(super) flags: Flags,
    pub(super) options: Options,
    /// Places in the graph: without repeats, and each before this unit's own.
    pub(super) imports: Vec<FileId>,
    /// What is wrong before parsing: the encoding, the options, the name and the imports.
    pub(super) problems: Vec<Problem>,
    /// Whether the text and the options could be read, so that parsing and comparing options make sense.
    pub(super) is_readable: bool,
}

impl Unit {
    /// The unit's name is the one in its header, or else its file's.
    pub(super) fn read(location: Location, reader: &Reader<'_>, config: &Config) -> Scanned {
        let (name, format, text, problem) = match &location {
            Location::Builtin(name) => {
                (name.clone(), Format::Plain, builtin::source(name).unwrap_or_default().into(), None)
            }
            Location::File(path) => {
                let (stem, format) = stem_and_format(path);
                let decoded = match reader.read(path, config.settings.limits.file_size.min(LARGEST_FILE))? {
                    Some(bytes) => source::decode(bytes),
                    None => {
                        let problem = Problem::limit(Span::default(), "the size of this file", "--max-file-size");
                        source::Decoded { text: String::new(), problem: Some(problem) }
                    }
                };
                (stem, format, Cow::Owned(decoded.text), decoded.problem)
            }
        };
        let outline = if problem.is_none() { syntax::scan(&literate::code(&text, format)) } else { Outline::default() };
        let unit = Unit {
            id: FileId(0),
            name: outline.name.as_ref().map_or(name, |header| header.text.clone()),
            file: reader.describe(&location),
            location,
            text,
            format,
            libraries: Vec::new(),
            is_named: false,
            flags: Flags::default(),
            options: Options::default(),
            imports: Vec::new(),
            is_readable: problem.is_none(),
            problems: problem.into_iter().map(|problem| *problem).collect(),
        };
        Ok((unit, outline))
    }

    /// Takes another text, if that can change nothing else about the unit: it must have the same name, options and
    /// imports, and no problem may have a place in the old text. Tells whether it did.
    pub(super) fn replace_body(&mut self, bytes: &[u8], config: &Config) -> bool {
        if !self.problems.is_empty() || bytes.len() as u64 > config.settings.limits.file_size.min(LARGEST_FILE) {
            return false;
        }
        let words = |text: &str| {
            let Outline { name, options, imports } = syntax::scan(&literate::code(text, self.format));
            let texts = |mentions: Vec<Mention>| mentions.into_iter().map(|it| it.text).collect::<Vec<_>>();
            (name.map(|it| it.text), options.into_iter().map(|it| texts(it.flags)).collect::<Vec<_>>(), texts(imports))
        };
        let decoded = source::decode(bytes.to_vec());
        let fits = decoded.problem.is_none() && words(&decoded.text) == words(&self.text);
        if fits {
            self.text = decoded.text.into();
        }
        fits
    }

    pub(super) fn is_builtin(&self) -> bool {
        matches!(self.location, Location::Builtin(_))
    }

    /// Applies the file's own flags after those from outside it.
    pub(super) fn set_options(&mut self, outer: &Given, outline: &Outline, dialect: Dialect) {
        let mut given = Given { flags: outer.flags.clone(), problems: outer.problems.clone() };
        for pragma in &outline.options {
            given.apply(pragma.flags.iter().map(|flag| flag.text.as_str()), pragma.span);
        }
        let place = outline.options.last().map_or(Span::default(), |pragma| pragma.span);
        given.check_safe(place);
        self.is_readable &= given.problems.iter().all(|problem| problem.code != BAD_OPTION);
        self.problems.extend(given.problems);
        self.flags = given.flags;
        self.options = self.flags.options();
        if self.is_builtin() {
            // They postulate the types that literals and levels have.
            self.options.safe = false;
        } else if dialect == Dialect::Tog {
            self.options = Options {
                tog: true,
                relaxed: Relaxations::ALL,
                without_k: false,
                type_in_type: true,
                termination_check: false,
                positivity_check: false,
                allow_incomplete_matches: true,
                ..self.options.clone()
            };
        }
    }

    /// Checks that this unit's options allow it to import `imported`.
    pub(super) fn import_problems(&self, imported: &Unit, place: Span) -> Vec<Problem> {
        let name = &imported.name;
        if !imported.is_readable || (imported.is_builtin() && name.starts_with(builtin::PRIMITIVE)) {
            return Vec::new();
        }
        let infective = self.flags.missing_infective(&imported.flags).into_iter().map(|option| {
            let message = format!("`{name}` uses {option}, so a module that imports it must too");
            Problem::error("infective-option", place, message)
                .note(format!("add {{-# OPTIONS {option} #-}} at the top"))
        });
        let coinfective = self.flags.missing_coinfective(&imported.flags).into_iter().map(|option| {
            let message = format!("this module uses {option}, so it cannot import `{name}`, which does not");
            Problem::error("coinfective-option", place, message)
        });
        infective.chain(coinfective).map(|problem| *problem).collect()
    }
}

/// The flags given so far, and what is wrong with them.
#[derive(Default)]
pub(super) struct Given {
    flags: Flags,
    problems: Vec<Problem>,
}

impl Given {
    /// What holds for every file of a project: the command line's flags, then the libraries'.
    pub(super) fn of_project(command_line: &Flags, project: &Project) -> Given {
        let mut given = Given { flags: command_line.clone(), problems: Vec::new() };
        for words in project.iter().flat_map(|library| &library.fields.flags) {
            given.apply(words.iter().map(String::as_str), Span::default());
        }
        given
    }

    fn apply<'a>(&mut self, words: impl Iterator<Item = &'a str>, place: Span) {
        match self.flags.apply(words) {
            Ok(()) => self.check_safe(place),
            Err(message) => self.problems.push(*Problem::error(BAD_OPTION, place, message)),
        }
        let complaints = self.flags.complaints.drain(..);
        self.problems.extend(complaints.map(|(kind, message)| *Problem::warning(kind, place, message)));
    }

    /// Reports only the first pragma after which the options conflict.
    fn check_safe(&mut self, place: Span) {
        const CODE: &str = "unsafe-option";
        let forbidden = self.flags.unsafe_options();
        if !forbidden.is_empty() && self.problems.iter().all(|problem| problem.code != CODE) {
            self.problems.push(*Problem::error(CODE, place, format!("--safe forbids {}", forbidden.join(", and "))));
        }
    }
}

pub(super) fn stem_and_format(path: &Path) -> (String, Format) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (stem, format) = literate::split_name(&name).unwrap_or((&name, Format::Plain));
    (stem.to_owned(), format)
}
