//! Headings, sentences and tables, laid out for a terminal, as Markdown or as HTML. All text is escaped here.

use unicode_width::UnicodeWidthStr;

#[derive(Default)]
pub(super) struct Document(Vec<Block>);

enum Block {
    Heading(String),
    Sentence(String),
    List(Vec<String>),
    Table(Table),
}

pub(super) struct Table {
    /// The header, then the body.
    rows: Vec<Vec<String>>,
    /// How many columns are words, set flush left. The others are figures.
    words: usize,
}

impl Table {
    pub(super) fn new(words: &[&str], figures: impl IntoIterator<Item = impl Into<String>>) -> Table {
        let header = words.iter().map(|word| word.to_string()).chain(figures.into_iter().map(Into::into));
        Table { rows: vec![header.collect()], words: words.len() }
    }

    pub(super) fn row(&mut self, cells: Vec<String>) {
        self.rows.push(cells);
    }

    fn terminal(&self) -> String {
        let width = |column: usize| self.rows.iter().map(|row| plain(&row[column]).width()).max().unwrap_or(0);
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let cell = |(column, text): (usize, &String)| {
            let text = plain(text);
            let padding = " ".repeat(widths[column] - text.width());
            if column < self.words { text + &padding } else { padding + &text }
        };
        let line = |row: &Vec<String>| row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ");
        self.rows.iter().map(|row| format!("{}\n", line(row).trim_end())).collect()
    }

    fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let mut lines: Vec<_> =
            self.rows.iter().map(|row| line(row.iter().map(|cell| markdown(cell)).collect())).collect();
        let rule = (0..self.rows[0].len()).map(|column| if column < self.words { "---" } else { "---:" }.to_owned());
        lines.insert(1, line(rule.collect()));
        lines.concat()
    }

    fn html(&self) -> String {
        let line = |(index, row): (usize, &Vec<String>)| {
            let tag = if index == 0 { "th" } else { "td" };
            let cell = |(column, text): (usize, &String)| {
                format!("<{tag}{}>{}</{tag}>", if column < self.words { "" } else { " class=\"figure\"" }, html(text))
            };
            format!("<tr>{}</tr>\n", row.iter().enumerate().map(cell).collect::<String>())
        };
        format!(
            "<div class=\"wide\"><table>\n{}</table></div>\n",
            self.rows.iter().enumerate().map(line).collect::<String>()
        )
    }
}

impl Document {
    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.0.push(Block::Heading(text.into()));
    }

    pub(super) fn sentence(&mut self, text: impl Into<String>) {
        self.0.push(Block::Sentence(text.into()));
    }

    /// Left out when empty.
    pub(super) fn list(&mut self, items: Vec<String>) {
        self.0.extend((!items.is_empty()).then_some(Block::List(items)));
    }

    /// Left out when it has no rows.
    pub(super) fn table(&mut self, table: Table) {
        self.0.extend((table.rows.len() > 1).then_some(Block::Table(table)));
    }

    pub(super) fn terminal(&self) -> String {
        self.joined(|block| match block {
            Block::Heading(text) => format!("== {}\n", plain(text)),
            Block::Sentence(text) => format!("{}\n", plain(text)),
            Block::List(items) => items.iter().map(|item| format!("- {}\n", plain(item))).collect(),
            Block::Table(table) => table.terminal(),
        })
    }

    pub(super) fn markdown(&self) -> String {
        self.joined(|block| match block {
            Block::Heading(text) => format!("### {}\n", markdown(text)),
            Block::Sentence(text) => format!("{}\n", markdown(text)),
            Block::List(items) => items.iter().map(|item| format!("- {}\n", markdown(item))).collect(),
            Block::Table(table) => table.markdown(),
        })
    }

    pub(super) fn html(&self) -> String {
        self.joined(|block| match block {
            Block::Heading(text) => format!("<h3>{}</h3>\n", html(text)),
            Block::Sentence(text) => format!("<p>{}</p>\n", html(text)),
            Block::List(items) => {
                format!(
                    "<ul>{}</ul>\n",
                    items.iter().map(|item| format!("<li>{}</li>", html(item))).collect::<String>()
                )
            }
            Block::Table(table) => table.html(),
        })
    }

    fn joined(&self, show: impl Fn(&Block) -> String) -> String {
        self.0.iter().map(show).collect::<Vec<_>>().join("\n")
    }
}

fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Agda's names are full of `_`, `*`, `|` and `<`.
fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in plain(text).chars() {
        if "\\`*_[]<>|&~$#".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

pub(super) fn html(text: &str) -> String {
    plain(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
