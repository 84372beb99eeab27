//! The tables of `--compare-eta` and `--advice`.

use super::advice::Entry;
use super::tables::Value::{Count, Missing, Nanoseconds};
use super::tables::{Table, Value, places};
use super::{Advice, Comparison};

/// Naive and lazy time, their ratio, and naive and lazy steps.
fn pair_row(naive: Option<(u64, u64)>, lazy: (u64, u64), labels: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let [time, ratio, steps] = match naive {
        Some((time, steps)) => [Nanoseconds(time), Value::ratio(time, lazy.0), Count(steps)],
        None => [Missing("not reached"), Missing("-"), Missing("-")],
    };
    [time, Nanoseconds(lazy.0), ratio, steps, Count(lazy.1)].into_iter().chain(labels).collect()
}

pub(super) fn side_by_side(comparison: &Comparison, top: usize) -> [Table; 3] {
    let modes = [("naive", &comparison.naive), ("lazy", &comparison.lazy)].into_iter().map(|(mode, side)| {
        let share = |part| Value::share(part, side.time_ns);
        let eta = [Count(side.eta.steps), share(side.eta.step_ns), share(side.eta.caused_ns), Value::text(mode)];
        [Nanoseconds(side.time_ns), Count(side.work)].into_iter().chain(eta).collect()
    });
    let mut whole = Table::new("Naive and lazy η", &["time", "work", "η steps", "in steps", "caused", "mode"], modes);
    let (blocked, failed): (Vec<_>, Vec<_>) = comparison
        .differences
        .iter()
        .partition(|difference| difference.naive == "blocked" || difference.lazy == "blocked");
    whole.notes.extend(failed.iter().map(|difference| match (&difference.module, difference.naive, difference.lazy) {
        (module, "limit", _) => format!("Naive η passed a limit in {module}: its figures are lower bounds."),
        (module, naive, lazy) => format!("The verdict on {module} differs: {naive} with naive η, {lazy} with lazy η."),
    }));
    if let count @ 1.. = comparison.past_budget {
        whole.notes.push(format!(
            "Definitions that went on lazily past --eta-budget: {count}. Naive figures are lower bounds."
        ));
    }
    if !blocked.is_empty() {
        whole.notes.push(format!("Modules that only one mode reached: {}.", blocked.len()));
    }

    let definitions = comparison.definitions.iter().map(|pair| {
        let naive = pair.naive.map(|side| (side.time_ns, side.eta.steps));
        pair_row(naive, (pair.lazy.time_ns, pair.lazy.eta.steps), [Value::text(&pair.name), Value::text(&pair.place)])
    });
    let touched =
        comparison.records.iter().filter(|pair| pair.lazy.steps + pair.naive.map_or(0, |cost| cost.steps) > 0);
    let records = touched.map(|pair| {
        let naive = pair.naive.map(|cost| (cost.time(), cost.steps));
        pair_row(naive, (pair.lazy.time(), pair.lazy.steps), [Value::text(&pair.name)])
    });
    let by_definition = &["naive", "lazy", "ratio", "naive steps", "lazy steps", "definition", "place"];
    let by_record = &["naive", "lazy", "ratio", "naive steps", "lazy steps", "record"];
    [
        whole,
        Table::top("Naive and lazy η by definition", by_definition, definitions, top),
        Table::top("Naive and lazy η by record", by_record, records, top),
    ]
}

pub(super) fn advice(advice: &Advice, top: usize) -> [Table; 2] {
    let row = |entry: &Entry, last: Value| {
        let cost = &entry.naive;
        vec![Count(cost.work), Nanoseconds(cost.time()), Count(cost.steps), Value::text(&entry.name), last]
    };
    let rows = advice.removable.iter().map(|entry| row(entry, Value::text(&entry.place)));
    let columns = &["naive work", "naive time", "naive steps", "record", "declared at"];
    let mut removable = Table::top("Advice: records that do not need η", columns, rows, top);
    if !advice.removable.is_empty() {
        removable = removable
            .note("Confirmed: this code still checks with --no-eta for all of them at once. Code elsewhere may need η.")
            .note("To apply it, add `no-eta-equality` to a record, and `pattern` if its constructor is matched on.");
    }
    if advice.modules_left_out > 0 {
        let count = advice.modules_left_out;
        removable = removable.note(format!("Modules that are not accepted, and may need η for any of them: {count}."));
    }
    if !advice.unconfirmed.is_empty() {
        removable = removable.note(format!("Left out, as the trials ran out: {}.", advice.unconfirmed.len()));
    }
    let rows = advice.needed.iter().map(|entry| row(entry, places(entry.needed_at.iter())));
    let columns = &["naive work", "naive time", "naive steps", "record", "first relied on at"];
    [removable, Table::top("Records whose η rule the code relies on", columns, rows, top)]
}
