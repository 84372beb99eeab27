//! Profile reports: where a run's time went, what η cost, and which records could do without it.

mod advice;
mod comparison;
mod critical;
mod eta_tables;
mod explorer;
pub(crate) mod flame;
pub(crate) mod html;
mod model;
mod outline;
mod tables;
pub(crate) mod terminal;

use serde::Serialize;

pub(crate) use self::advice::Advice;
pub(crate) use self::comparison::Comparison;
pub(crate) use self::model::Profile;
pub(crate) use self::outline::{Outline, Weight};
pub(crate) use self::tables::Topic;

/// Rises when a field of the JSON form changes its meaning or goes away.
const FORMAT_VERSION: u32 = 1;

/// All that `bantam profile` found. Its JSON form is the output of `--json`.
#[derive(Serialize)]
pub(crate) struct Findings {
    version: u32,
    #[serde(flatten)]
    pub(crate) profile: Profile,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) comparison: Option<Comparison>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) advice: Option<Advice>,
}

impl Findings {
    pub(crate) fn new(profile: Profile) -> Findings {
        Findings { version: FORMAT_VERSION, profile, comparison: None, advice: None }
    }
}
