//! Suggestions for mistyped names.

/// `; did you mean X?` if one of `known` is a single slip away from `word`, and otherwise nothing.
/// A slip is one character added, dropped, changed or swapped with the next.
pub(crate) fn hint<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let is_near =
        |name: &&str| word.len().abs_diff(name.len()) <= 1 && strsim::osa_distance(word, name) == 1;
    let found = known.into_iter().filter(|_| word.len() > 2).find(is_near);
    found.map_or(String::new(), |name| format!("; did you mean {name}?"))
}
