//! The fields of a function that is defined by copatterns, as functions of their own.
//!
//! The type of a later field may name an earlier one, and so may the type of a local function in its clause. If that
//! function transports, it calls the earlier field, but does not lead back to the later one.

use rustc_hash::FxHashMap;

use super::calls::Call;
use crate::eval::Eval;
use crate::term::Def;

/// The same calls, between a place for each field that makes calls and one for the rest of its function.
///
/// A call that projects a field runs at most the clauses without a copattern, and those of the fields up to that one.
pub(super) fn apart<'a>(eval: &Eval<'a>, calls: &[Call<'a>]) -> Vec<Call<'a>> {
    let position = |field: Def| eval.sig.get(field).field().map(|info| (info.record, info.position));
    let mut parts = FxHashMap::<usize, Vec<(Option<Def>, usize)>>::default();
    let mut callers = Vec::new();
    for (number, call) in calls.iter().enumerate() {
        let own = parts.entry(call.caller).or_default();
        let known = own.iter().find(|part| part.0 == call.under).map(|part| part.1);
        own.extend(known.is_none().then_some((call.under, number)));
        callers.push(known.unwrap_or(number));
    }
    let mut result = Vec::new();
    for (call, caller) in calls.iter().zip(callers) {
        let projected = eval.elims_of(call.term).iter().find_map(|elim| elim.field()).and_then(position);
        for &(field, callee) in parts.get(&call.callee).into_iter().flatten() {
            let is_later =
                field.and_then(position).zip(projected).is_some_and(|(it, taken)| it.0 == taken.0 && it.1 > taken.1);
            result.extend((!is_later).then(|| Call { caller, callee, ..call.clone() }));
        }
    }
    result
}
