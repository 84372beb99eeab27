//! A code lens with the cost of each costly definition.

use std::time::Duration;

use lsp_types::{CodeLens, CodeLensParams, Command};

use super::Reply;
use super::text::Positions;
use super::workspace::Workspace;
use crate::stats::{Figures, Frame};

/// A definition is costly from this much `work`, or from this many microseconds in Agda. Unlike times, these counters
/// are the same on every run, so lenses do not come and go.
const LEAST_WORK: u64 = 10_000;
const LEAST_ESTIMATE: u64 = 100_000;

/// For each definition, its nanoseconds, and those of them in η steps and in the work that those cause.
fn times(figures: &Figures) -> Vec<(u64, u64)> {
    let (mut times, mut is_eta) = (vec![(0, 0); figures.definitions.len()], Vec::new());
    for cell in &figures.cells {
        let within = matches!(cell.frame, Frame::Step(..) | Frame::Caused(..))
            || is_eta.get(cell.parent as usize) == Some(&true);
        is_eta.push(within);
        if let Some(number) = cell.definition {
            times[number as usize].0 += cell.time;
            times[number as usize].1 += if within { cell.time } else { 0 };
        }
    }
    times
}

pub(super) fn costs(workspace: &mut Workspace, params: CodeLensParams) -> Reply<Vec<CodeLens>> {
    workspace.check()?;
    let Some(module) = workspace.module(&params.text_document.uri) else { return Ok(Vec::new()) };
    let (figures, positions, mut lenses) = (module.measure().figures, Positions::new(module.text()), Vec::new());
    for (definition, (time, eta)) in figures.definitions.iter().zip(times(&figures)) {
        let (work, estimate) = (definition.counts.work(), definition.counts.estimate());
        if work < LEAST_WORK && estimate < LEAST_ESTIMATE {
            continue;
        }
        let mut title = format!("{:.1?}, {work} work · η {}%", Duration::from_nanos(time), 100 * eta / time.max(1));
        if estimate > 0 {
            title += &format!(" · Agda about {:.1?}", Duration::from_micros(estimate));
        }
        let command = Some(Command::new(title, String::new(), None));
        lenses.push(CodeLens { range: positions.range(definition.place), command, data: None });
    }
    Ok(lenses)
}
