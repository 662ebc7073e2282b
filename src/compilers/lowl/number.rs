//! Numeric arguments: decimals and `OF` expressions.

use super::operation::HASH_CHAINS;

/// The largest number that a word holds.
pub(super) const LARGEST: i64 = 131_071;

/// The value of an unsigned decimal, if it is one; enormous ones come out as `i64::MAX`.
pub(super) fn decimal(text: &str) -> Option<i64> {
    let digits = !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    digits.then(|| text.parse().unwrap_or(i64::MAX))
}

/// The value of a decimal that may have a minus sign.
pub(super) fn signed_decimal(text: &str) -> Option<i64> {
    match text.strip_prefix('-') {
        Some(size) => decimal(size).map(|n| -n),
        None => decimal(text),
    }
}

/// The value of the expression in `OF(e)`: one term, or the sum or difference of two.
pub(super) fn expression(text: &str) -> Option<i64> {
    if let Some((left, right)) = text.split_once('+') {
        Some(term(left)?.saturating_add(term(right)?))
    } else if let Some((left, right)) = text.split_once('-') {
        let (left, right) = (term(left)?, term(right)?);
        // A term that no word holds is too large whatever is taken from it.
        Some(if left > LARGEST { left } else { left - right })
    } else {
        term(text)
    }
}

fn term(text: &str) -> Option<i64> {
    match text.split_once('*') {
        Some((left, right)) => Some(factor(left)?.saturating_mul(factor(right)?)),
        None => factor(text),
    }
}

fn factor(text: &str) -> Option<i64> {
    match text {
        "LNM" | "LCH" | "LICH" => Some(1),
        "LHV" => Some(HASH_CHAINS.into()),
        _ => decimal(text),
    }
}
