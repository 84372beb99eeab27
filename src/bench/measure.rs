//! Runs the jobs of a suite, each in fresh processes, and gathers the results.

use std::ffi::OsString;
use std::path::Path;
use std::time::{Duration, SystemTime};

use super::error::Result;
use super::mirror::Mirror;
use super::peer::Peer;
use super::process::{self, Finished, Invocation};
use super::results::{Case, FORMAT, Outcome, Run, Verdict};
use super::suite::{Input, Job};
use super::{files, host, records};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(600);
/// A peer is not run again on a case once it has spent this long on it.
const PEER_PATIENCE_SECONDS: f64 = 10.0;

pub(crate) struct Plan {
    /// Runs that are not timed. The first of them, which is always made, takes the counters.
    pub(crate) warmup: u32,
    /// Timed runs. With none, only counters are taken.
    pub(crate) repeats: u32,
    /// Overrides those of the suite.
    pub(crate) timeout: Option<Duration>,
    pub(crate) peers: Vec<Peer>,
    pub(crate) commit: Option<String>,
}

/// Tells `announce` the number of each job and the checker that is about to take it.
pub(crate) fn run(jobs: &[Job], plan: &Plan, announce: impl Fn(usize, &str)) -> Result<Run> {
    let origin = jobs.iter().find_map(Job::origin).unwrap_or(".".into());
    let mut run = Run {
        format: FORMAT,
        version: env!("CARGO_PKG_VERSION").to_owned(),
        commit: plan.commit.clone().or_else(|| host::commit(&origin)),
        started: SystemTime::UNIX_EPOCH.elapsed().ok().map(|elapsed| elapsed.as_secs()),
        machine: (plan.repeats > 0).then(host::machine),
        cases: Vec::new(),
    };
    for (number, job) in jobs.iter().enumerate() {
        announce(number, "bantam");
        let scratch = files::scratch()?;
        let input = job.prepare(scratch.path())?;
        let timeout = plan.timeout.or(job.timeout).unwrap_or(DEFAULT_TIMEOUT);
        let mut case = measure(job, &input, plan, timeout)?;
        for peer in plan.peers.iter().filter(|peer| peer.takes(&job.flags)) {
            announce(number, peer.name());
            let outcome = measure_peer(peer, &case, &input, plan, timeout)?;
            case.peers.insert(peer.name().to_owned(), outcome);
        }
        run.cases.push(case);
    }
    Ok(run)
}

/// The case's flags come last, since of two `-j` the later counts.
fn check(input: &Input, flags: &[String], output: &[&str], timeout: Duration) -> Result<Finished> {
    let words = ["check", "--keep-going"].iter().chain(output).copied().chain(flags.iter().map(String::as_str));
    let mut command = vec![process::this_program()?.into()];
    command.extend(words.chain(["--"]).map(OsString::from));
    command.push(input.path.clone().into());
    Invocation { command, folder: input.folder.clone(), timeout }.run()
}

fn measure(job: &Job, input: &Input, plan: &Plan, timeout: Duration) -> Result<Case> {
    let mut case = Case {
        name: job.name.clone(),
        input: job.describe(),
        flags: job.flags.clone(),
        sweep: job.sweep.clone(),
        expected: job.expected,
        ..Case::default()
    };
    // The estimate takes a second pass, so this run is never timed. Its counters do not depend on the threads.
    let counted = check(input, &job.flags, &["--json", "--stats"], timeout)?;
    let first_error = records::read(&counted.stdout, input, &mut case);
    if counted.verdict() != job.expected {
        case.outcome = failure(&counted);
        case.outcome.detail = match counted.verdict() {
            Verdict::Ok => None,
            Verdict::Rejected | Verdict::Unsupported | Verdict::Limit => first_error.or(case.outcome.detail),
            Verdict::Refused | Verdict::TimedOut | Verdict::Crashed => case.outcome.detail,
        };
        return Ok(case);
    }
    let untimed = if plan.repeats == 0 { 0 } else { plan.warmup.saturating_sub(1) as usize };
    let mut usages = Vec::new();
    for _ in 0..untimed + plan.repeats as usize {
        let finished = check(input, &job.flags, &["-q", "-j1"], timeout)?;
        if finished.verdict() != job.expected {
            case.outcome = failure(&finished);
            return Ok(case);
        }
        usages.push(finished.usage);
    }
    case.outcome = Outcome { verdict: job.expected, detail: None, cost: process::cost(&usages[untimed..]) };
    case.lines_per_second =
        case.outcome.cost.as_ref().map(|cost| (case.lines as f64 / cost.wall_seconds.median) as u64);
    Ok(case)
}

fn failure(finished: &Finished) -> Outcome {
    Outcome { verdict: finished.verdict(), detail: Some(finished.explanation()), cost: None }
}

fn measure_peer(peer: &Peer, case: &Case, input: &Input, plan: &Plan, timeout: Duration) -> Result<Outcome> {
    let run_cold = |scratch: &Path| peer.invocation(&Mirror::make(case, input, scratch)?, timeout)?.run();
    let mut usages: Vec<process::Usage> = Vec::new();
    while usages.len() < plan.repeats.max(1) as usize
        && usages.iter().map(|usage| usage.wall_seconds).sum::<f64>() < PEER_PATIENCE_SECONDS
    {
        let finished = run_cold(files::scratch()?.path())?;
        if finished.verdict() != case.expected {
            return Ok(failure(&finished));
        }
        usages.push(finished.usage);
    }
    Ok(Outcome { verdict: case.expected, detail: None, cost: process::cost(&usages) })
}
