//! Literate files: blanks out the prose, so that code keeps its offsets, lines and columns.

use std::borrow::Cow;

use memchr::memmem::Finder;
use memchr::{memchr, memrchr};

use super::source::into_text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Plain,
    Tex,
    /// Typst fences its code in the same way.
    Markdown,
    Rst,
    Org,
    Forester,
}

/// The endings of source files' names.
pub(crate) const EXTENSIONS: [(&str, Format); 8] = [
    (".agda", Format::Plain),
    (".lagda", Format::Tex),
    (".lagda.tex", Format::Tex),
    (".lagda.md", Format::Markdown),
    (".lagda.typ", Format::Markdown),
    (".lagda.rst", Format::Rst),
    (".lagda.org", Format::Org),
    (".lagda.tree", Format::Forester),
];

/// Splits a source file's name into its stem and its format.
pub(crate) fn split_name(file_name: &str) -> Option<(&str, Format)> {
    EXTENSIONS.iter().find_map(|&(extension, format)| Some((file_name.strip_suffix(extension)?, format)))
}

/// `text` with a space for each byte that is neither code nor a line end.
pub(crate) fn code(text: &str, format: Format) -> Cow<'_, str> {
    // A line without the marker does what an empty line does, so the lines between two markers are one step.
    let (step, marker): (for<'a> fn(State<'a>, &'a str) -> State<'a>, &str) = match format {
        Format::Plain => return Cow::Borrowed(text),
        Format::Tex => (tex, "{code}"),
        Format::Markdown => (markdown, "```"),
        Format::Rst => (rst, ""),
        Format::Org => (org, "#+"),
        Format::Forester => (forester, ""),
    };
    let (mut result, finder) = (Vec::with_capacity(text.len()), Finder::new(marker));
    let (mut state, mut rest) = (State::Prose, text);
    while !rest.is_empty() {
        let found = finder.find(rest.as_bytes()).unwrap_or(rest.len());
        let (before, after) = rest.as_bytes().split_at(found);
        let start = memrchr(b'\n', before).map_or(0, |at| at + 1);
        let end = memchr(b'\n', after).map_or(rest.len(), |at| found + at + 1);
        if start > 0 {
            state = step(state, "");
            push_lines(&mut result, state, &rest[..start]);
        }
        let line = &rest[start..end];
        state = step(state, line.strip_suffix('\n').unwrap_or(line));
        push_lines(&mut result, state, line);
        rest = &rest[end..];
    }
    Cow::Owned(into_text(result).expect("only whole lines are kept"))
}

fn push_lines(result: &mut Vec<u8>, state: State<'_>, lines: &str) {
    match state {
        State::Code | State::Indented(_) if memchr(b'\t', lines.as_bytes()).is_none() => {
            result.extend_from_slice(lines.as_bytes());
        }
        // A tab is no fault on a line that is otherwise empty.
        State::Code | State::Indented(_) => {
            for line in lines.split_inclusive('\n') {
                match line.trim() {
                    "" => push_lines(result, State::Prose, line),
                    _ => result.extend_from_slice(line.as_bytes()),
                }
            }
        }
        _ => result.extend(lines.as_bytes().iter().map(|&byte| if byte == b'\n' { byte } else { b' ' })),
    }
}

/// What the line last read was.
#[derive(Clone, Copy)]
enum State<'a> {
    Prose,
    /// The markup that opens a block of code.
    Opening,
    Code,
    /// Part of a block in another language.
    Foreign,
    /// Code that lasts as long as this indentation.
    Indented(&'a str),
}

fn delimited(state: State<'_>, line: &str, opens: fn(&str) -> bool, closes: fn(&str) -> bool) -> State<'static> {
    match state {
        State::Opening | State::Code if !closes(line) => State::Code,
        State::Foreign if !closes(line) => State::Foreign,
        State::Prose if opens(line) => State::Opening,
        _ => State::Prose,
    }
}

fn tex<'a>(state: State<'a>, line: &'a str) -> State<'a> {
    delimited(
        state,
        line,
        |line| has_command(line, "\\begin{code}"),
        |line| line.trim_start().starts_with("\\end{code}"),
    )
}

fn forester<'a>(state: State<'a>, line: &'a str) -> State<'a> {
    delimited(state, line, |line| has_command(line, "\\agda{"), |line| line.trim_start().starts_with('}'))
}

/// A command counts unless it is escaped or in a comment.
fn has_command(line: &str, command: &str) -> bool {
    let mut characters = line.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '%' => return false,
            '\\' if line[at..].starts_with(command) => return true,
            '\\' => _ = characters.next(),
            _ => {}
        }
    }
    false
}

fn markdown<'a>(state: State<'a>, line: &'a str) -> State<'a> {
    match (state, line) {
        (State::Prose, "```" | "```agda") => return State::Opening,
        (_, "```") | (State::Prose, "") => return State::Prose,
        (State::Opening, "") => return State::Code,
        _ => {}
    }
    let opens = |line: &str| line.trim_end().ends_with("```") || line.trim_end().ends_with("```agda");
    let is_language = |name: &str| name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '-');
    match state {
        State::Prose if !opens(line) && line.trim().strip_prefix("```").is_some_and(is_language) => State::Foreign,
        _ => delimited(state, line, opens, |line| line.trim() == "```"),
    }
}

fn org<'a>(state: State<'a>, line: &'a str) -> State<'a> {
    let opens = |line: &str| {
        let line = line.to_ascii_lowercase();
        line.split("#+begin_src agda2").skip(1).any(|rest| rest.chars().next().is_none_or(char::is_whitespace))
    };
    delimited(state, line, opens, |line| line.trim_start().to_ascii_lowercase().starts_with("#+end_src"))
}

fn rst<'a>(state: State<'a>, line: &'a str) -> State<'a> {
    let content = line.trim_start();
    let indentation = &line[..line.len() - content.len()];
    let is_comment = content.strip_prefix("..").is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace));
    match state {
        State::Opening | State::Indented(_) if content.is_empty() => state,
        State::Opening if !indentation.is_empty() => State::Indented(indentation),
        State::Indented(block) if line.starts_with(block) => state,
        _ if !is_comment && content.trim_end().ends_with("::") => State::Opening,
        _ => State::Prose,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str, format: Format) -> String {
        let code = code(text, format);
        assert_eq!(code.len(), text.len());
        assert!(code.match_indices('\n').eq(text.match_indices('\n')));
        code.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn tex_skips_commented_and_escaped_openings() {
        let text = "% \\begin{code}\nno\n\\\\begin{code}\nno\n5\\% é \\begin{code}[hide] no\nyes\n  \\end{code} no\nno";
        assert_eq!(words(text, Format::Tex), "yes");
    }

    #[test]
    fn markdown_skips_other_languages() {
        assert_eq!(words("```text\nno\n```\nno λ\n```agda\na\n```\nno\n```\nb\n```", Format::Markdown), "a b");
    }

    #[test]
    fn a_tab_stays_only_beside_code() {
        assert_eq!(code("\t\n```\n \t\n\ta\n```\n", Format::Markdown), " \n   \n  \n\ta\n   \n");
    }

    #[test]
    fn rst_code_ends_with_its_indentation() {
        assert_eq!(words("So::\n\n  a\n\n   b\nno\n.. note::\n\n  no\n::\n c", Format::Rst), "a b c");
    }

    #[test]
    fn forester_code_ends_at_a_line_that_starts_with_a_brace() {
        assert_eq!(words("% \\agda{\nno\n\\p{no}\\agda{ no\na {b}\n  } no\nno", Format::Forester), "a {b}");
    }

    #[test]
    fn org_needs_the_language() {
        assert_eq!(words("#+begin_src c\nno\n#+end_src\n#+BEGIN_SRC agda2\na\n#+END_SRC\nno", Format::Org), "a");
    }
}
