//! Latitudes and longitudes as people write them: `52.1 N`, `W 3°15'`, `59°30'15.5"N`.

/// The marks that may follow degrees, minutes and seconds.
const MARKS: [&str; 3] = ["°º˚d:", "'′’´m:", "\"″”'′’´s"];
const HEMISPHERES: [(&str, usize, bool); 8] = [
    ("north", 1, false),
    ("south", 1, true),
    ("east", 0, false),
    ("west", 0, true),
    ("n", 1, false),
    ("s", 1, true),
    ("e", 0, false),
    ("w", 0, true),
];
/// A fraction of a degree with no end is written to this many places. No float has so many that a
/// quotient of numbers under 2^100 could share them with a midpoint.
const PLACES: usize = 120;

#[derive(Debug, PartialEq)]
pub(crate) struct Angle {
    /// Signed decimal degrees, exact or to [`PLACES`], so that reading them rounds once.
    pub degrees: String,
    /// 0 for east or west, 1 for north or south.
    pub axis: Option<usize>,
    /// It has a degree sign, a fraction or minutes, which a label such as `N12` or `4E` lacks.
    pub is_unmistakable: bool,
}

impl Angle {
    /// The axis and whether it is the negative side, if the text is just a hemisphere.
    pub fn hemisphere(text: &str) -> Option<(usize, bool)> {
        let found = HEMISPHERES.iter().find(|(word, ..)| text.eq_ignore_ascii_case(word));
        found.map(|&(_, axis, is_negative)| (axis, is_negative))
    }

    /// An angle needs a hemisphere or a degree sign.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        if bytes.len() > 64 || !bytes.iter().any(u8::is_ascii_digit) {
            return None;
        }
        let text = std::str::from_utf8(bytes).ok()?.trim().to_lowercase();
        // In `59d30m15s` the last letter is for the seconds.
        let ends_in_seconds = text.contains('m')
            && text.trim_end_matches('s').len() + 1 == text.len()
            && text[..text.len() - 1].ends_with(|c: char| c.is_ascii_digit());
        let side = HEMISPHERES.iter().find_map(|&(word, axis, is_negative)| {
            let suffixed = text.strip_suffix(word).filter(|_| !ends_in_seconds);
            Some((suffixed.or(text.strip_prefix(word))?, axis, is_negative))
        });
        let (body, is_negative) = match side {
            Some((body, _, is_negative)) => (body, is_negative),
            None if !text.contains(['°', 'º', '˚']) => return None,
            None => text
                .strip_prefix(['-', '\u{2212}'])
                .map_or((text.trim_start_matches('+'), false), |body| (body, true)),
        };
        let parts = parts(body.trim())?;
        let (numerator, denominator) = sexagesimal(&parts)?;
        let axis = side.map(|side| side.1);
        if numerator > denominator * if axis == Some(1) { 90 } else { 360 } {
            return None;
        }
        Some(Self {
            degrees: format!(
                "{}{}",
                if is_negative { "-" } else { "" },
                quotient(numerator, denominator, &parts)
            ),
            axis,
            is_unmistakable: !body.trim().bytes().all(|byte| byte.is_ascii_digit()),
        })
    }
}

/// The degrees, and perhaps minutes and seconds, each followed by its own marks or by none.
fn parts(mut body: &str) -> Option<Vec<&str>> {
    let mut parts = Vec::new();
    while !body.is_empty() {
        let marks = MARKS.get(parts.len())?;
        let rest = body.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
        parts.push(&body[..body.len() - rest.len()]);
        body = rest.trim_start_matches(|c: char| c.is_whitespace() || marks.contains(c));
    }
    Some(parts)
}

/// The degrees as a fraction. Only the last part may have decimals.
fn sexagesimal(parts: &[&str]) -> Option<(u128, u128)> {
    let (mut numerator, mut denominator) = (0, 1);
    for (at, part) in parts.iter().enumerate() {
        let (whole, fraction) = part.split_once(['.', ',']).unwrap_or((part, ""));
        if !(1..=3).contains(&whole.len())
            || fraction.len() > if at + 1 == parts.len() { 20 } else { 0 }
        {
            return None;
        }
        let (digits, scale) = (
            format!("{whole}{fraction}").parse::<u128>().ok()?,
            10_u128.pow(fraction.len() as u32),
        );
        // Rounding leaves 60 seconds now and then.
        if at > 0 && digits > 60 * scale {
            return None;
        }
        let step = if at > 0 { 60 * scale } else { scale };
        (numerator, denominator) = (numerator * step + digits, denominator * step);
    }
    Some((numerator, denominator)).filter(|_| !parts.is_empty())
}

/// By long division. It is written as a whole number only if the parts are just that.
fn quotient(numerator: u128, denominator: u128, parts: &[&str]) -> String {
    let (mut text, mut rest) = ((numerator / denominator).to_string(), numerator % denominator);
    if denominator == 1 && parts.len() == 1 {
        return text;
    }
    text.push('.');
    for _ in 0..PLACES {
        text.push(char::from(b'0' + (10 * rest / denominator) as u8));
        rest = 10 * rest % denominator;
        if rest == 0 {
            break;
        }
    }
    text
}
