//! What a benchmark run records. These types are the stored format.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::statistics::{growth_exponent, median, median_deviation};

/// The version of the stored format. Adding a field does not change it.
pub(super) const FORMAT: u64 = 1;

/// Counters by name. One that is absent is zero.
pub(super) type Counts = BTreeMap<String, u64>;

pub(super) fn work(counts: &Counts) -> u64 {
    count(counts, "work")
}

pub(super) fn count(counts: &Counts, name: &str) -> u64 {
    counts.get(name).copied().unwrap_or(0)
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Run {
    pub(super) format: u64,
    /// Of bantam.
    pub(super) version: String,
    pub(super) commit: Option<String>,
    /// Seconds since 1970.
    pub(super) started: Option<u64>,
    /// Absent when only counters were taken.
    pub(super) machine: Option<Machine>,
    pub(super) cases: Vec<Case>,
}

/// What times and memory depend on, beside the code.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Machine {
    pub(super) processor: String,
    pub(super) cores: usize,
    pub(super) system: String,
    /// `release` or `debug`.
    pub(super) build: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Verdict {
    #[default]
    #[serde(alias = "accept", alias = "accepted")]
    Ok,
    #[serde(alias = "reject")]
    Rejected,
    Unsupported,
    Limit,
    /// The checker refused its arguments.
    Refused,
    TimedOut,
    Crashed,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Case {
    pub(super) name: String,
    /// The path as written, or the arguments of `bantam gen`.
    pub(super) input: String,
    #[serde(default)]
    pub(super) flags: Vec<String>,
    pub(super) sweep: Option<Sweep>,
    pub(super) expected: Verdict,
    #[serde(flatten)]
    pub(super) outcome: Outcome,
    pub(super) lines: u64,
    pub(super) lines_per_second: Option<u64>,
    pub(super) counters: Counts,
    #[serde(default)]
    pub(super) modules: Vec<Module>,
    #[serde(default)]
    pub(super) peers: BTreeMap<String, Outcome>,
}

/// A case's place in a sweep over sizes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Sweep {
    pub(super) name: String,
    pub(super) size: u64,
}

/// How one checker fared on one case.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Outcome {
    pub(super) verdict: Verdict,
    /// Why, when the verdict is not the expected one.
    pub(super) detail: Option<String>,
    /// Present only with the expected verdict, so that a failure never counts as fast.
    pub(super) cost: Option<Cost>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Cost {
    pub(super) cpu_seconds: Samples,
    pub(super) wall_seconds: Samples,
    pub(super) peak_bytes: Samples,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Samples {
    pub(super) median: f64,
    /// The median absolute deviation.
    pub(super) spread: f64,
    pub(super) samples: Vec<f64>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Module {
    pub(super) name: String,
    pub(super) file: Option<String>,
    /// Absent in the results of version 0.1.0, as are the digests.
    pub(super) status: Option<Status>,
    /// Its first error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fault: Option<Fault>,
    /// Whether it lies outside the code that the case is about.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) dependency: bool,
    pub(super) digest: Option<String>,
    pub(super) counters: Counts,
    #[serde(default)]
    pub(super) definitions: Vec<Definition>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Definition {
    pub(super) name: String,
    pub(super) line: Option<u32>,
    pub(super) counters: Counts,
    pub(super) digest: Option<String>,
    /// The definitions in its terms, numbered through all the modules of the case.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) uses: Vec<u32>,
}

/// The verdict on one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Status {
    Ok,
    Rejected,
    Unsupported,
    Limit,
    Blocked,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Fault {
    pub(super) line: u32,
    pub(super) message: String,
}

/// The cases of one sweep that had their expected verdict, with their sizes.
pub(super) struct Series<'a> {
    pub(super) name: &'a str,
    pub(super) cases: Vec<(u64, &'a Case)>,
}

impl Run {
    /// Whether every case had its expected verdict, and no peer gave another.
    pub(crate) fn is_clean(&self) -> bool {
        self.cases.iter().all(|case| case.passed() && case.peers.values().all(|peer| !case.is_contradicted_by(peer)))
    }

    pub(super) fn peer_names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.cases.iter().flat_map(|case| case.peers.keys().map(String::as_str)).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub(super) fn sweeps(&self) -> Vec<Series<'_>> {
        let mut all: Vec<Series> = Vec::new();
        for case in self.cases.iter().filter(|case| case.passed()) {
            let Some(sweep) = &case.sweep else { continue };
            match all.iter_mut().find(|series| series.name == sweep.name) {
                Some(series) => series.cases.push((sweep.size, case)),
                None => all.push(Series { name: &sweep.name, cases: vec![(sweep.size, case)] }),
            }
        }
        all.retain(|series| series.cases.len() > 1);
        all.iter_mut().for_each(|series| series.cases.sort_by_key(|(size, _)| *size));
        all
    }
}

impl Series<'_> {
    pub(super) fn points(&self, figure: impl Fn(&Case) -> Option<f64>) -> Vec<(f64, f64)> {
        self.cases.iter().filter_map(|(size, case)| Some((*size as f64, figure(case)?))).collect()
    }

    pub(super) fn exponent(&self, figure: impl Fn(&Case) -> Option<f64>) -> Option<f64> {
        growth_exponent(&self.points(figure))
    }
}

impl Case {
    pub(super) fn passed(&self) -> bool {
        self.outcome.verdict == self.expected
    }

    pub(super) fn work(&self) -> Option<f64> {
        self.passed().then(|| work(&self.counters) as f64)
    }

    /// Whether the checker came to its end, so that every module is listed.
    pub(super) fn is_complete(&self) -> bool {
        !matches!(self.outcome.verdict, Verdict::Refused | Verdict::TimedOut | Verdict::Crashed)
    }

    /// Agda's estimated time, in microseconds.
    pub(super) fn estimate(&self) -> Option<f64> {
        Some(count(&self.counters, "estimate") as f64).filter(|estimate| self.passed() && *estimate > 0.0)
    }

    pub(super) fn cpu(&self) -> Option<f64> {
        self.outcome.cpu()
    }

    pub(super) fn memory(&self) -> Option<f64> {
        self.outcome.cost.as_ref().map(|cost| cost.peak_bytes.median)
    }

    /// How many times longer the peer takes.
    pub(super) fn ratio(&self, peer: &str) -> Option<f64> {
        Some(self.peers.get(peer)?.cpu()? / self.cpu().filter(|cpu| *cpu > 0.0)?)
    }

    /// One accepts and the other rejects. Giving up contradicts nothing.
    pub(super) fn is_contradicted_by(&self, peer: &Outcome) -> bool {
        matches!(
            (self.outcome.verdict, peer.verdict),
            (Verdict::Ok, Verdict::Rejected) | (Verdict::Rejected, Verdict::Ok)
        )
    }
}

impl Module {
    pub(super) fn is_own(&self) -> bool {
        !self.dependency && (self.file.is_some() || !self.name.starts_with("Agda."))
    }
}

impl Status {
    /// Whether the module itself is why it is not accepted.
    pub(super) fn is_fault(self) -> bool {
        !matches!(self, Status::Ok | Status::Blocked)
    }
}

impl Outcome {
    pub(super) fn cpu(&self) -> Option<f64> {
        self.cost.as_ref().map(|cost| cost.cpu_seconds.median)
    }
}

impl Samples {
    pub(super) fn new(samples: Vec<f64>) -> Samples {
        Samples { median: median(&samples), spread: median_deviation(&samples), samples }
    }

    pub(super) fn least(&self) -> f64 {
        self.samples.iter().copied().fold(self.median, f64::min)
    }

    pub(super) fn most(&self) -> f64 {
        self.samples.iter().copied().fold(self.median, f64::max)
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Verdict::Ok => "ok",
            Verdict::Rejected => "rejected",
            Verdict::Unsupported => "unsupported",
            Verdict::Limit => "limit",
            Verdict::Refused => "refused",
            Verdict::TimedOut => "timed-out",
            Verdict::Crashed => "crashed",
        })
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Status::Ok => "accepted",
            Status::Rejected => "rejected",
            Status::Unsupported => "unsupported",
            Status::Limit => "past a limit",
            Status::Blocked => "blocked by an import",
        })
    }
}

impl std::fmt::Display for Machine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}, {} cores, {}, {} build", self.processor, self.cores, self.system, self.build)
    }
}
