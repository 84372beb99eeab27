//! A report as aligned text.

use unicode_width::UnicodeWidthStr;

use super::tables::{self, Table, Topic, Value};
use super::{Findings, Profile};

/// The rows that a `--profile` option shows of a long table.
const TOPIC_ROWS: usize = 30;

pub(crate) fn report(findings: &Findings, top: usize) -> String {
    let tables: String = tables::all(findings, top).iter().map(table).collect();
    format!("{}\n\n{tables}", tables::headline(&findings.profile))
}

pub(crate) fn topics(profile: &Profile, topics: &[Topic]) -> String {
    tables::for_topics(profile, topics, TOPIC_ROWS).iter().map(table).collect()
}

fn table(table: &Table) -> String {
    let mut lines = Vec::new();
    if let Some(first) = table.rows.first() {
        let mut rows = vec![table.columns.iter().map(|&name| name.to_owned()).collect::<Vec<_>>()];
        rows.extend(table.rows.iter().map(|row| row.iter().map(Value::show).collect()));
        let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
        let widths: Vec<_> = (0..table.columns.len()).map(width).collect();
        lines.extend(rows.iter().map(|row| {
            let cells = row.iter().zip(&widths).zip(first).map(|((text, width), sample)| {
                let padding = " ".repeat(width - text.width());
                if sample.number().is_some() { padding + text } else { format!("{text}{padding}") }
            });
            cells.collect::<Vec<_>>().join("  ")
        }));
    } else {
        lines.push("none".to_owned());
    }
    let body: String = lines.iter().chain(&table.notes).map(|line| format!("  {}\n", line.trim_end())).collect();
    format!("{}\n{body}\n", table.title)
}
