//! Folded stacks, and the flame graph that inferno draws from them.

use std::collections::BTreeMap;
use std::io;

use inferno::flamegraph::color::{BackgroundColor, Color, PaletteMap, StrokeColor};
use inferno::flamegraph::{self, TextTruncateDirection};

use super::outline::{Kind, Outline, Weight};

const WHITE: Color = Color::new(0xFF, 0xFF, 0xFF);

/// A frame with less than this part of the run, some three pixels, is folded with its small siblings.
const LEAST_SHARE: f64 = 0.0025;

/// `page.css` has the same.
fn colour(kind: Kind) -> Color {
    match kind {
        Kind::Folder => Color::new(0xDD, 0xD6, 0xEC),
        Kind::Module => Color::new(0xC4, 0xCC, 0xD6),
        Kind::Definition => Color::new(0x9F, 0xC3, 0xE6),
        Kind::Phase => Color::new(0xA9, 0xD8, 0xC2),
        Kind::Step => Color::new(0xE8, 0x6A, 0x33),
        Kind::Caused => Color::new(0xF7, 0xB7, 0x7A),
        Kind::Folded => Color::new(0xEC, 0xEE, 0xF1),
    }
}

/// The folded format has no escapes, so a semicolon becomes its full-width twin.
fn as_frame(text: &str) -> String {
    text.replace(';', "；").replace(char::is_control, "\u{fffd}")
}

/// A line for each stack: its frames between semicolons, a space, and its weight. Frames of the `hidden` kind are left out.
fn stacks(outline: &Outline, weight: Weight, hidden: Option<Kind>) -> String {
    let mut paths = vec![String::new()];
    let mut weights: BTreeMap<String, u64> = BTreeMap::new();
    for (node, own) in outline.nodes.iter().zip(outline.own(weight)).skip(1) {
        let path = match &paths[node.parent][..] {
            above if Some(node.kind) == hidden => above.to_owned(),
            "" => as_frame(&node.label),
            above => format!("{above};{}", as_frame(&node.label)),
        };
        if own > 0 {
            *weights.entry(path.clone()).or_default() += own;
        }
        paths.push(path);
    }
    weights.iter().map(|(path, amount)| format!("{path} {amount}\n")).collect()
}

/// Every stack, from its module up.
pub(crate) fn folded(outline: &Outline, weight: Weight) -> String {
    stacks(outline, weight, Some(Kind::Folder))
}

pub(crate) fn svg(outline: &Outline, weight: Weight, title: &str) -> io::Result<String> {
    let outline = outline.folded(|index| outline.share(&outline.nodes[index], weight) >= LEAST_SHARE);
    let mut colours = PaletteMap::default();
    colours.insert("", colour(Kind::Folder));
    outline.nodes.iter().for_each(|node| _ = colours.insert(as_frame(&node.label), colour(node.kind)));
    let stacks = stacks(&outline, weight, None);

    let mut options = flamegraph::Options::default();
    options.title = title.to_owned();
    options.subtitle =
        (weight != Weight::Agda).then(|| "dark orange: η steps; light orange: the work that they cause".to_owned());
    options.count_name = ["ns", "steps", "µs"][weight as usize].to_owned();
    options.name_type = "Frame:".to_owned();
    options.bgcolors = Some(BackgroundColor::Flat(WHITE));
    options.text_truncate_direction = TextTruncateDirection::Right;
    options.palette_map = Some(&mut colours);
    options.stroke_color = StrokeColor::Color(WHITE);
    options.deterministic = true;
    let mut svg = Vec::new();
    let stacks = if stacks.is_empty() { "nothing was checked 1" } else { &stacks };
    flamegraph::from_lines(&mut options, stacks.lines(), &mut svg)?;
    String::from_utf8(svg).map_err(io::Error::other)
}
