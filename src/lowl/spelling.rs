//! Suggestions for mistyped names.

/// `; did you mean X?` if one of `known` is a single slip away from `word`, and otherwise nothing.
pub(super) fn hint<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let near = |name: &&str| one_slip_apart(word.as_bytes(), name.as_bytes());
    let found = known.into_iter().filter(|_| word.len() > 2).find(near);
    found.map_or(String::new(), |name| format!("; did you mean {name}?"))
}

/// Whether one character added, dropped, changed or swapped with the next turns `a` into `b`.
fn one_slip_apart(a: &[u8], b: &[u8]) -> bool {
    let shared = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    match (&a[shared..], &b[shared..]) {
        ([], []) => false,
        ([x, y, a @ ..], [p, q, b @ ..]) if x == q && y == p && a == b => true,
        (a, b) => a.get(1..) == Some(b) || b.get(1..) == Some(a) || a.get(1..) == b.get(1..),
    }
}
