//! A report as one page that needs nothing else.

use super::Findings;
use super::explorer::{self, Excerpts};
use super::model::DefinitionRow;
use super::outline::{Outline, Weight};
use super::tables::{self, Table, Value};
use crate::driver::{Graph, Report};

/// The rows of a table, unless more are asked for.
const ROWS: usize = 200;
/// How many of the costliest definitions have their source shown.
const SOURCES: usize = 15;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

pub(crate) fn page(
    title: &str,
    findings: &Findings,
    (graph, report): (&Graph, &Report),
    weight: Weight,
    top: usize,
) -> String {
    let mut excerpts = Excerpts::new(graph, report);
    let data = explorer::data(&Outline::new(graph, report), weight, &mut excerpts);
    let tables = tables::all(findings, top.max(ROWS));
    let link = |(index, table): (usize, &Table)| format!("<a href=\"#table-{index}\">{}</a>\n", escape(table.title));
    let links: String = tables.iter().enumerate().map(link).collect();
    let tables: String = tables.iter().enumerate().map(|(index, table)| section(index, table)).collect();
    let hottest = findings.profile.definitions.iter().take(SOURCES);
    let sources: String = hottest.map(|definition| source(definition, &mut excerpts)).collect();
    format!(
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
<p id="controls"><input id="query" type="search" placeholder="Search folders, modules and definitions" aria-label="Search">
<label>Width <select id="weight"><option value="0">our time</option><option value="1">steps</option>
<option value="2">Agda's time, estimated</option></select></label></p>
<noscript><p>The graph and the search need JavaScript.</p></noscript>
<p id="path"></p>
<svg id="frames" role="img" aria-label="Flame graph"></svg>
<p id="place"></p><pre id="excerpt" hidden></pre>
<p id="caption" class="note" aria-live="polite"></p>
<div class="scroll"><table id="list"><thead><tr><th class="number"><button>time</button></th>
<th class="number"><button>share</button></th><th class="number"><button>Agda</button></th><th><button>name</button></th>
</tr></thead><tbody></tbody></table></div></section>
{tables}
<section id="source"><h2>Source of the costliest definitions</h2>
{sources}</section>
<script id="data" type="application/json">{data}</script>
<script>{script}</script>
</body>
</html>
"##,
        title = escape(title),
        status = findings.profile.status,
        headline = escape(&tables::headline(&findings.profile)),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
    )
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

fn source(definition: &DefinitionRow, excerpts: &mut Excerpts<'_>) -> String {
    let (first, lines) = excerpts.of(definition.key);
    let numbered =
        lines.iter().zip(first..).map(|(line, number)| format!("<span>{number:>5}</span>  {}\n", escape(line)));
    format!(
        "<details open><summary><code>{}</code> {}, {}</summary><pre>{}</pre></details>\n",
        escape(&definition.name),
        Value::Nanoseconds(definition.time_ns).show(),
        escape(&definition.place.to_string()),
        numbered.collect::<String>(),
    )
}
