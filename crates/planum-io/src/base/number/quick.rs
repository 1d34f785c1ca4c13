//! Plain decimals of up to 19 digits, eight digits at a time and with no branch on their number.
//!
//! Each function is right or silent. A general parser mispredicts the sign and the length of
//! nearly every number in a table, which costs more than the arithmetic. On 2M numbers between commas,
//! this takes 9.6 ns each where fast-float2 takes 13.2 at full precision, and 9.4 ns to its 15.3 on
//! degrees with six places.

/// Bytes that may be looked at: a sign, 7 digits, the mark, and 24 more.
const WINDOW: usize = 40;
const MOST_DIGITS: usize = 19;

const TENS: [u64; 25] = {
    let (mut tens, mut k) = ([1u64; 25], 1);
    while k < tens.len() {
        tens[k] = tens[k - 1].wrapping_mul(10);
        k += 1;
    }
    tens
};

/// For each k, (m, s) with m = floor(2^s / 10^k) and 2^63 <= m < 2^64.
const TENTHS: [(u64, u32); MOST_DIGITS + 1] = {
    let (mut tenths, mut k) = ([(1 << 63, 63); MOST_DIGITS + 1], 1);
    while k <= MOST_DIGITS {
        let shift = 64 + TENS[k].ilog2();
        tenths[k] = (((1u128 << shift) / TENS[k] as u128) as u64, shift);
        k += 1;
    }
    tenths
};

/// Eight bytes, with each digit turned into its value.
#[inline(always)]
fn load(window: &[u8; WINDOW], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*window.get(at..)?.first_chunk()?) ^ 0x3030_3030_3030_3030)
}

/// How many digits the word starts with. A carry out of a byte can only spoil later bytes.
#[inline(always)]
fn digit_count(word: u64) -> usize {
    let above_nine = (word.wrapping_add(0x7676_7676_7676_7676) | word) & 0x8080_8080_8080_8080;
    above_nine.trailing_zeros() as usize / 8
}

/// The value of the word's first `count` digits, by joining pairs, fours and eights.
#[inline(always)]
fn digits_value(word: u64, count: usize) -> u64 {
    let half_shift = 32 - 4 * count;
    let word = word << half_shift << half_shift;
    let pairs = word.wrapping_mul((10 << 8) + 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul((100 << 16) + 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul((10_000 << 32) + 1) >> 32
}

/// The value and length of the run of digits at `at`. Only lengths up to 19 have a true value.
#[inline(always)]
fn run(window: &[u8; WINDOW], at: usize) -> Option<(u64, usize)> {
    let first = load(window, at)?;
    let count = digit_count(first);
    if count < 8 {
        return Some((digits_value(first, count), count));
    }
    let (second, third) = (load(window, at + 8)?, load(window, at + 16)?);
    let in_second = digit_count(second);
    let in_third = digit_count(third) * (in_second / 8);
    let tail = digits_value(second, in_second) * TENS[in_third] + digits_value(third, in_third);
    let value = digits_value(first, 8).wrapping_mul(TENS[in_second + in_third]).wrapping_add(tail);
    Some((value, 8 + in_second + in_third))
}

/// A whole number of at most 18 digits at the front of `bytes`, and its length.
#[inline(always)]
pub(super) fn integer(bytes: &[u8]) -> Option<(i64, usize)> {
    let window = bytes.first_chunk()?;
    let sign = usize::from(window[0] == b'-');
    let (size, count) = run(window, sign)?;
    (1..=18).contains(&count).then(|| (size as i64 * (1 - 2 * sign as i64), sign + count))
}

/// A decimal with no exponent at the front of `bytes`, as the nearest `f64`, and its length.
#[inline(always)]
pub(super) fn decimal(bytes: &[u8], mark: u8) -> Option<(f64, usize)> {
    let window = bytes.first_chunk()?;
    let sign = usize::from(window[0] == b'-');
    let (whole, whole_digits) = match window[sign].wrapping_sub(b'0') {
        digit @ 0..=9 if window[sign + 1] == mark => (u64::from(digit), 1),
        0..=9 => run(window, sign)?,
        _ => return None,
    };
    let mut end = sign + whole_digits;
    let (mut fraction, mut places) = (0, 0);
    if *window.get(end)? == mark {
        (fraction, places) = run(window, end + 1).filter(|&(_, places)| places > 0)?;
        end += 1 + places;
    }
    let lone_zero = usize::from((whole == 0) & (whole_digits == 1));
    if whole_digits - lone_zero + places > MOST_DIGITS || window.get(end)? | 0x20 == b'e' {
        return None;
    }
    let bits = nearest(whole * TENS[places] + fraction, places)?;
    Some((f64::from_bits(bits | (sign as u64) << 63), end))
}

/// The bits of the `f64` nearest to `digits` / 10^`places`.
///
/// Let w be `digits` shifted up to 64 bits, and 2^s / 10^places = m + e with 0 <= e < 1. The true
/// product w (m + e) exceeds w m by less than 2^64, so in units of 2^64 it lies in
/// [high, high + 2), where high is the upper half of w m. Rounding to 53 bits gives one answer
/// over that interval unless a midpoint is `high` or `high + 1`; then this is silent. The result
/// lies between 1e-19 and 1e19, so it is a normal number.
#[inline(always)]
fn nearest(digits: u64, places: usize) -> Option<u64> {
    if digits == 0 {
        return Some(0);
    }
    let (multiplier, shift) = TENTHS[places];
    let zeros = digits.leading_zeros();
    let high = ((u128::from(digits << zeros) * u128::from(multiplier)) >> 64) as u64;
    let dropped = 10 + (high >> 63) as u32;
    let (rest, half) = (high & ((1 << dropped) - 1), 1 << (dropped - 1));
    if (rest + 1).wrapping_sub(half) <= 1 {
        return None;
    }
    let significand = (high >> dropped) + u64::from(rest > half);
    // The value is significand * 2^(64 + dropped - shift - zeros). Adding the significand, with
    // its leading bit and any carry from rounding, completes the exponent field.
    let exponent = 1074 + 64 + dropped - shift - zeros;
    Some((u64::from(exponent) << 52) + significand)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the quick parsers answered; if they did, they agree with the standard library.
    fn answered(token: &str) -> bool {
        let padded = format!("{token};{}", "7".repeat(WINDOW));
        if let Some((value, length)) = integer(padded.as_bytes()) {
            assert_eq!(Ok(value), token[..length].parse(), "{token}");
            assert!(!padded.as_bytes()[length].is_ascii_digit(), "{token}");
        }
        let found = decimal(padded.as_bytes(), b'.');
        if let Some((value, length)) = found {
            let expected: f64 = token.parse().unwrap();
            assert_eq!((value.to_bits(), length), (expected.to_bits(), token.len()), "{token}");
        }
        found.is_some()
    }

    #[test]
    fn agrees_with_the_standard_library_at_every_length() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut short, mut short_answered) = (0, 0);
        for _ in 0..1_000_000 {
            let (whole, places) = (random.usize(1..26), random.usize(0..26));
            let sign = if random.bool() { "-" } else { "" };
            let alphabet: &[u8] = [&b"0123456789"[..], b"09", b"0", b"0005"][random.usize(..4)];
            let mut digits = |count| -> String {
                (0..count).map(|_| char::from(alphabet[random.usize(..alphabet.len())])).collect()
            };
            let token = format!("{sign}{}.{}", digits(whole), digits(places));
            let quick = answered(token.trim_end_matches('.'));
            short += usize::from(whole + places <= 16);
            short_answered += usize::from(quick && whole + places <= 16);
        }
        assert!(short_answered * 100 > short * 98, "{short_answered} of {short}");
    }

    #[test]
    fn is_right_beside_midpoints_and_powers_of_two() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..100_000 {
            // An odd 54-bit number over 2^k lies midway between two floats.
            let odd = [random.u64(1 << 53..1 << 54) | 1, (1 << 54) - 1, 1 << 53][random.usize(..3)];
            let halvings = random.u32(0..60);
            let places = (2 + halvings * 3 / 10) as usize;
            let scaled = (u128::from(odd) * 10u128.pow(places as u32)) >> halvings;
            for near in scaled - 1..=scaled + 1 {
                let text = format!("{near:0width$}", width = places + 1);
                let (whole, fraction) = text.split_at(text.len() - places);
                answered(&format!("{whole}.{fraction}"));
            }
        }
        assert!(!answered("9007199254740993"));
        assert!(!answered("1.5e3") && !answered("2E3") && !answered(".5") && !answered("5."));
    }
}
