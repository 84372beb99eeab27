//! The formats of `.agda-lib`, `libraries` and `defaults` files.

use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::options::flags::Flags;

/// The fields of an `.agda-lib` file.
#[derive(Debug, Default)]
pub(crate) struct Fields {
    pub(crate) name: String,
    pub(super) includes: Vec<String>,
    pub(super) depends: Vec<String>,
    /// The words of each `flags` field.
    pub(super) flags: Vec<Vec<String>>,
    pub(super) warnings: Vec<Problem>,
}

/// `--` starts a comment only before white space: `--safe` is a flag.
fn without_comment(line: &str) -> &str {
    let is_comment = |&at: &usize| line[at..].strip_prefix("--").is_some_and(starts_blank);
    line.match_indices('-').map(|(at, _)| at).find(is_comment).map_or(line, |at| &line[..at])
}

fn starts_blank(text: &str) -> bool {
    text.chars().next().is_none_or(char::is_whitespace)
}

/// The entries of a `libraries` or `defaults` file.
pub(crate) fn entries(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(|line| without_comment(line).trim()).filter(|line| !line.is_empty())
}

pub(super) fn library_names(text: &str) -> impl Iterator<Item = String> {
    text.split(|letter: char| letter == ',' || letter.is_whitespace())
        .filter(|name| !name.is_empty())
        .map(str::to_owned)
}

/// Splits at white space. A backslash escapes a space or a backslash.
fn paths(text: &str) -> Vec<String> {
    let mut paths = vec![String::new()];
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        let escaped = letters.next_if(|next| letter == '\\' && matches!(next, ' ' | '\\'));
        match paths.last_mut() {
            Some(path) if !letter.is_whitespace() => path.push(escaped.unwrap_or(letter)),
            _ => paths.push(String::new()),
        }
    }
    paths.retain(|path| !path.is_empty());
    paths
}

/// Each field's name, its place, and its value with the indented lines that continue it.
fn split_fields(text: &str) -> Fallible<Vec<(&str, Span, String)>> {
    let mut fields: Vec<(&str, Span, String)> = Vec::new();
    let mut start = 0;
    for whole in text.split('\n') {
        let line = without_comment(whole);
        let span = Span { start, end: start + line.trim_end().len() as u32 };
        start += whole.len() as u32 + 1;
        match (line.split_once(':'), fields.last_mut()) {
            _ if line.trim().is_empty() => {}
            (_, Some((.., value))) if starts_blank(line) => value.extend(["\n", line]),
            (Some((name, value)), _) if !starts_blank(line) && name.split_whitespace().count() == 1 => {
                fields.push((name.trim_end(), span, value.to_owned()));
            }
            _ => return Err(Problem::error("library", span, "expected a field such as `include: src`, not indented")),
        }
    }
    Ok(fields)
}

pub(crate) fn parse(text: &str) -> Fallible<Fields> {
    let mut fields = Fields::default();
    let mut seen = Vec::new();
    for (name, span, value) in split_fields(text)? {
        let fault = |message: String| Problem::error("library", span, message);
        if seen.contains(&name) && name != "flags" {
            return Err(fault(format!("the field `{name}` is given twice")));
        }
        match name {
            "name" if value.split_whitespace().count() == 1 => fields.name = value.trim().to_owned(),
            "name" => return Err(fault("a library's name is one word".to_owned())),
            "include" => fields.includes = paths(&value),
            "depend" => fields.depends = library_names(&value).collect(),
            "flags" => {
                Flags::default().apply(value.split_whitespace()).map_err(fault)?;
                fields.flags.push(value.split_whitespace().map(str::to_owned).collect());
            }
            _ => {
                let warning =
                    Problem::warning(Warning::LibUnknownField, span, format!("the field `{name}` is ignored"));
                fields.warnings.push(*warning.note("the fields are `name`, `include`, `depend` and `flags`"));
                continue;
            }
        }
        seen.push(name);
    }
    Ok(fields)
}

/// Splits `name-1.2` into the name and the version, which is empty if there is none.
pub(crate) fn split_version(name: &str) -> (&str, Vec<u64>) {
    let versioned = name.rsplit_once('-').and_then(|(base, version)| {
        Some((base, version.split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?))
    });
    versioned.unwrap_or((name, Vec::new()))
}

/// Replaces a leading `~`, `$NAME` and `${NAME}`. `$$` is a dollar sign.
pub(crate) fn expand(path: &str, variable: impl Fn(&str) -> Option<String>) -> String {
    let (mut result, mut rest) = match path.strip_prefix('~') {
        Some(rest) => (variable("HOME").unwrap_or_default(), rest),
        None => (String::new(), path),
    };
    while let Some((before, after)) = rest.split_once('$') {
        result.push_str(before);
        let bare = after.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(after.len());
        let name;
        (name, rest) = after.strip_prefix('{').and_then(|inner| inner.split_once('}')).unwrap_or(after.split_at(bare));
        if name.is_empty() {
            result.push('$');
            rest = rest.strip_prefix('$').unwrap_or(rest);
        } else {
            result.push_str(&variable(name).unwrap_or_default());
        }
    }
    result + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_continue_over_indented_lines() {
        let text = "name: a-1.0 -- why\ninclude: my\\ src\n  -- none\n  more\ndepend: b, c-2\n d\nflags: --safe\nflags: -W all";
        let fields = parse(text).unwrap();
        assert_eq!((&*fields.name, fields.flags.len()), ("a-1.0", 2));
        assert_eq!(fields.includes, ["my src", "more"]);
        assert_eq!(fields.depends, ["b", "c-2", "d"]);
    }

    #[test]
    fn malformed_files_are_refused() {
        for text in ["name a", " name: a", "name: a b", "include: a\ninclude: b", "flags: --nonsense"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn only_digits_and_dots_make_a_version() {
        assert_eq!(split_version("standard-library-1.10"), ("standard-library", vec![1, 10]));
        assert_eq!(split_version("standard-library"), ("standard-library", vec![]));
    }

    #[test]
    fn variables_are_expanded() {
        assert_eq!(expand("~/$A/${B}c$$", |name| Some(format!("<{name}>"))), "<HOME>/<A>/<B>c$");
    }
}
