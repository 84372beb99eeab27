//! A report as one page that needs nothing else.

use std::io;

use super::Findings;
use super::flame::{Setting, Stacks};
use super::model::DefinitionRow;
use super::tables::{self, Table, Value};
use crate::driver::Graph;

/// The rows of a table, unless more are asked for.
const ROWS: usize = 200;
/// How many of the costliest definitions have their source shown.
const SOURCES: usize = 15;
const SOURCE_LINES: usize = 40;
const SOURCE_COLUMNS: usize = 300;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

pub(crate) fn page(
    title: &str,
    findings: &Findings,
    graph: &Graph,
    stacks: &mut Stacks,
    top: usize,
) -> io::Result<String> {
    let svg = stacks.svg("", Setting::Embedded)?;
    let svg = &svg[svg.find("<svg").unwrap_or(0)..];
    let tables = tables::all(findings, top.max(ROWS));
    let link = |(index, table): (usize, &Table)| format!("<a href=\"#table-{index}\">{}</a>\n", escape(table.title));
    let links: String = tables.iter().enumerate().map(link).collect();
    let tables: String = tables.iter().enumerate().map(|(index, table)| section(index, table)).collect();
    let hottest = findings.profile.definitions.iter().take(SOURCES);
    let sources: String = hottest.map(|definition| source(definition, graph)).collect();
    Ok(format!(
        r##"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<h1>{title}</h1>
<p>Verdict: <b>{status}</b>. {headline}</p>
<nav>{links}<a href="#source">Source</a></nav>
<section id="flame"><h2>Flame graph</h2>
<p class="note">Click a frame to zoom in, and the bottom one to zoom out.</p>
{svg}</section>
{tables}
<section id="source"><h2>Source of the costliest definitions</h2>
{sources}</section>
<script>{script}</script>
</body>
</html>
"##,
        title = escape(title),
        status = findings.profile.status,
        headline = escape(&tables::headline(&findings.profile)),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
    ))
}

fn section(index: usize, table: &Table) -> String {
    let cell = |value: &Value| match value.number() {
        Some(number) => format!("<td class=\"number\" data-key=\"{number}\">{}</td>", escape(&value.show())),
        None => format!("<td>{}</td>", escape(&value.show())),
    };
    let content = table.rows.first().map_or("<p>None.</p>".to_owned(), |first| {
        let head = table.columns.iter().zip(first).map(|(name, sample)| {
            let class = if sample.number().is_some() { " class=\"number\"" } else { "" };
            format!("<th{class}><button>{}</button></th>", escape(name))
        });
        let rows = table.rows.iter().map(|row| format!("<tr>{}</tr>\n", row.iter().map(cell).collect::<String>()));
        let (head, rows): (String, String) = (head.collect(), rows.collect());
        format!("<div class=\"scroll\"><table><thead><tr>{head}</tr></thead><tbody>\n{rows}</tbody></table></div>")
    });
    let notes: String = table.notes.iter().map(|note| format!("<p class=\"note\">{}</p>", escape(note))).collect();
    format!("<section id=\"table-{index}\"><h2>{}</h2>\n{content}{notes}</section>\n", escape(table.title))
}

/// The lines of the declaration that starts on `first`: up to a blank line that no deeper line follows.
fn declaration(text: &str, first: u32) -> Vec<&str> {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let mut lines: Vec<_> = text.lines().skip(first as usize - 1).take(SOURCE_LINES).collect();
    let depth = lines.first().map_or(0, |line| indentation(line));
    let is_blank = |line: &str| line.trim().is_empty();
    let ends = |pair: &[&str]| !is_blank(pair[1]) && indentation(pair[1]) < depth + usize::from(is_blank(pair[0]));
    lines.truncate(lines.windows(2).position(ends).map_or(SOURCE_LINES, |last| last + 1));
    while lines.pop_if(|line| is_blank(line)).is_some() {}
    lines
}

fn source(definition: &DefinitionRow, graph: &Graph) -> String {
    let lines = declaration(graph.text(definition.key.0), definition.place.line);
    let numbered = lines.iter().zip(definition.place.line..).map(|(line, number)| {
        let (shown, rest) = line.split_at(line.char_indices().nth(SOURCE_COLUMNS).map_or(line.len(), |(at, _)| at));
        format!("<span>{number:>5}</span>  {}{}\n", escape(shown), if rest.is_empty() { "" } else { " …" })
    });
    format!(
        "<details open><summary><code>{}</code> {}, {}</summary><pre>{}</pre></details>\n",
        escape(&definition.name),
        Value::Nanoseconds(definition.time_ns).show(),
        escape(&definition.place.to_string()),
        numbered.collect::<String>(),
    )
}
