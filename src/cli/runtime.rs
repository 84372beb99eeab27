//! `+RTS … -RTS`: the options that Agda's Haskell runtime takes from anywhere on the command line.

use std::ffi::OsString;

use crate::limits::Size;

/// Removes them from `words`, and gives the heap limit that `-M` sets. The others tune a collector that is not here.
pub(super) fn take_heap_limit(words: &mut Vec<OsString>) -> Result<Option<Size>, String> {
    let (mut limit, mut is_inside) = (None, false);
    let mut given = std::mem::take(words).into_iter();
    for word in given.by_ref() {
        match word.to_str() {
            Some("--RTS") => break,
            Some("--") => {
                words.push(word);
                break;
            }
            Some(mark @ ("+RTS" | "-RTS")) => is_inside = mark == "+RTS",
            _ if !is_inside => words.push(word),
            Some(option) if option.starts_with("-M") && !option.starts_with("-Mgrace") => {
                limit = Some(option[2..].parse().map_err(|fault| format!("+RTS -M: {fault}"))?);
            }
            _ => {}
        }
    }
    words.extend(given);
    Ok(limit)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn take(line: &str) -> (Result<Option<Size>, String>, String) {
        let mut words: Vec<OsString> = line.split(' ').map(OsString::from).collect();
        (take_heap_limit(&mut words), words.join(" ".as_ref()).to_string_lossy().into_owned())
    }

    #[test]
    fn sections_may_repeat_and_the_last_need_not_be_closed() {
        assert_eq!(take("a +RTS -M6G -A128M -RTS -i. b +RTS -s -M1k"), (Ok(Some(Size(1024))), "a -i. b".to_owned()));
    }

    #[test]
    fn two_marks_end_the_search() {
        assert_eq!(take("a +RTS -s --RTS +RTS -M1k"), (Ok(None), "a +RTS -M1k".to_owned()));
        assert_eq!(take("a -- +RTS"), (Ok(None), "a -- +RTS".to_owned()));
    }
}
