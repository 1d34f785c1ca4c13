//! Encodings of text: by name, by code page, or guessed from the bytes.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use std::fmt;
use std::str::FromStr;

/// An encoding of text. It parses from a name or a code page, as in `latin1`, `windows-1251`,
/// `shift_jis` or `cp852`.
///
/// ```
/// let encoding: planum_io::Encoding = "cp1251".parse()?;
/// assert_eq!(encoding.to_string(), "windows-1251");
/// # Ok::<(), String>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// One of the WHATWG Encoding Standard.
    Web(&'static encoding_rs::Encoding),
    /// A code page of DOS, most of which that standard lacks.
    Dos(u16),
}

impl Encoding {
    pub(crate) const UTF_8: Self = Self(Kind::Web(encoding_rs::UTF_8));
    const WESTERN: Self = Self(Kind::Web(encoding_rs::WINDOWS_1252));

    pub(crate) fn of_code_page(number: u16) -> Option<Self> {
        let dos = || DECODING_TABLE_CP_MAP.contains_key(&number).then_some(Kind::Dos(number));
        codepage::to_encoding_no_replacement(number).map(Kind::Web).or_else(dos).map(Self)
    }

    /// The likeliest encoding of bytes that are not all UTF-8. If most of their letters are, it is
    /// UTF-8 still, with strays.
    pub(crate) fn guess(bytes: &[u8]) -> Self {
        let (mut sound, mut strays) = (0, 0);
        for run in bytes.utf8_chunks() {
            sound += run.valid().chars().filter(|c| !c.is_ascii()).count();
            strays += usize::from(!run.invalid().is_empty());
        }
        if sound > 0 && sound >= strays {
            return Self::UTF_8;
        }
        // A few accents on their own fit many encodings, and Western text is the commonest.
        let is_letter = |byte: &u8| !matches!(byte, ..0x80 | 0xa0 | 0xb0 | 0xba);
        let has_run = bytes.windows(2).any(|pair| pair.iter().all(is_letter));
        if bytes.iter().filter(|byte| is_letter(byte)).count() < if has_run { 3 } else { 12 } {
            return Self::WESTERN;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, false);
        Self(Kind::Web(detector.guess(None, Utf8Detection::Deny)))
    }

    /// What a reader says of its guess.
    pub(crate) fn remark(self, what: &str) -> String {
        let reading = match self {
            _ if self == Self::UTF_8 => {
                "UTF-8 with some other bytes, which were read as windows-1252".to_owned()
            }
            _ => format!("not UTF-8, and was read as {self}"),
        };
        format!("{what} is {reading}; if names look wrong, give --encoding")
    }

    /// The text of bytes that end between characters. In UTF-8, strays are read as Windows-1252.
    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        match self.0 {
            _ if self == Self::UTF_8 => crate::base::text::decode(bytes).into_owned(),
            Kind::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Kind::Dos(number) => DECODING_TABLE_CP_MAP[&number].decode_string_lossy(bytes),
        }
    }

    /// Whether a byte below `0` always stands for itself, as a line end or a comma does.
    fn keeps_punctuation(self) -> bool {
        !matches!(self.0, Kind::Web(encoding) if !encoding.is_ascii_compatible())
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Web(encoding) => f.write_str(encoding.name()),
            Kind::Dos(number) => write!(f, "cp{number}"),
        }
    }
}

impl FromStr for Encoding {
    type Err = String;

    /// A .cpg file may also hold `1251`, `ANSI 1251`, `OEM 852` or `88592`.
    fn from_str(text: &str) -> Result<Self, String> {
        let named = |name: &str| {
            let found = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
            found.map(Kind::Web).map(Self)
        };
        let name = text.trim().to_ascii_lowercase();
        let digits: String = name.matches(|c: char| c.is_ascii_digit()).collect();
        let found = named(&name)
            .or_else(|| named(&name.trim_end_matches("-sig").replace('_', "-")))
            .or_else(|| named(&name.replace(['-', '_'], "")))
            .or_else(|| match digits.strip_prefix("8859") {
                Some(part) => named(&format!("iso-8859-{part}")),
                None => Self::of_code_page(digits.parse().ok()?),
            });
        match found {
            Some(encoding) if encoding.keeps_punctuation() => Ok(encoding),
            Some(_) => Err("UTF-16 is found from the file, and ISO-2022-JP is not read".to_owned()),
            None => Err("expected a name such as utf-8, latin1, windows-1251 or cp852".to_owned()),
        }
    }
}
