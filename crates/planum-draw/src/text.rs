//! Users' text, made safe and measured.

/// Text that is ready to stand in an SVG element.
pub(crate) struct Text {
    pub markup: String,
    pub width: f64,
}

impl Text {
    /// Escapes `text` and cuts it short where it would pass `room` pixels at font size `size`.
    pub fn fit(text: &str, size: f64, room: f64) -> Self {
        let mut fitted = Text { markup: String::new(), width: 0.0 };
        for character in text.chars().flat_map(visible) {
            let width = advance(character) * size;
            if fitted.width + width + size > room {
                fitted.markup.push('…');
                fitted.width += size;
                break;
            }
            fitted.width += width;
            match character {
                '&' => fitted.markup.push_str("&amp;"),
                '<' => fitted.markup.push_str("&lt;"),
                '>' => fitted.markup.push_str("&gt;"),
                _ => fitted.markup.push(character),
            }
        }
        fitted
    }
}

/// Spells out what XML forbids, and what would break the line or override its direction.
fn visible(character: char) -> impl Iterator<Item = char> {
    let hidden = character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(character, '\u{fffe}' | '\u{ffff}');
    let spelled = hidden.then(|| character.escape_default());
    spelled.into_iter().flatten().chain((!hidden).then_some(character))
}

/// A generous guess at a character's width in ems, since the reader's machine picks the font.
fn advance(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '!' | ' ' => 0.3,
        'f' | 't' | 'r' | '(' | ')' | '-' | '/' | '\\' => 0.38,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        'a'..='z' | '0'..='9' => 0.59,
        ' '..='\u{24f}' => 0.76,
        '\u{250}'..='\u{10ff}' | '−' => 0.85,
        '\u{1100}'..='\u{ffff}' => 1.05,
        _ => 1.3,
    }
}
