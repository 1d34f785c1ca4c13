//! A coordinate system as a file declares it. What it means is for a library of projections to say.

use serde_json::Value as Json;
use std::fmt;
use std::sync::Arc;

const WGS_84: u32 = 4326;

/// A declared coordinate system. Whatever it says of axes, x is the longitude or the easting.
///
/// ```
/// use planum_io::Crs;
///
/// let utm = Crs::new("urn:ogc:def:crs:EPSG::25832").unwrap();
/// assert_eq!((utm.epsg(), utm.to_string()), (Some(25832), "EPSG:25832".into()));
/// let own = Crs::new(r#"GEOGCS["Mine",DATUM["Mine",SPHEROID["Ball",1,0]]]"#).unwrap();
/// assert_eq!((own.epsg(), own.to_string()), (None, "Mine".into()));
/// assert!(own.with_epsg(Some(4035)).definition().starts_with("GEOGCS"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Crs {
    epsg: Option<u32>,
    definition: Arc<str>,
}

impl Crs {
    /// From a code, a URN, WKT, PROJJSON or a PROJ string. It is `None` if the text is blank, or says
    /// that the system is unknown or not tied to the Earth.
    pub fn new(text: &str) -> Option<Self> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}'));
        let json: Json = serde_json::from_str(text).unwrap_or_default();
        let is_local = ["LOCAL_CS", "ENGCRS"].iter().any(|word| text.starts_with(word))
            || json["type"] == "EngineeringCRS";
        if is_local || ["", "undefined", "0", "-1", "srid:0"].contains(&text) {
            return None;
        }
        let epsg = if json.is_object() {
            let id = json.get("id").unwrap_or(&json["ids"][0]);
            code(
                id["authority"].as_str().unwrap_or_default(),
                id["code"].to_string().trim_matches('"'),
            )
        } else if text.ends_with([']', ')']) {
            of_wkt(text)
        } else {
            of_name(text)
        };
        Some(Self { epsg, definition: text.into() })
    }

    #[cfg(any(feature = "arrow", feature = "parquet", feature = "xml"))]
    pub(crate) fn wgs84() -> Self {
        Self { epsg: Some(WGS_84), definition: "EPSG:4326".into() }
    }

    /// That in a member of JSON, which is PROJJSON or text.
    pub(crate) fn of_json(member: &Json) -> Option<Self> {
        member.as_str().map_or_else(
            || Self::new(&Some(member).filter(|json| json.is_object())?.to_string()),
            Self::new,
        )
    }

    /// That of a column in the metadata of GeoParquet or GeoArrow, and whether its edges are spherical.
    /// In GeoParquet a missing system is WGS 84, while a null one is unknown.
    #[cfg(any(feature = "arrow", feature = "parquet"))]
    pub(crate) fn of_column(column: &Json, is_geoparquet: bool) -> (Option<Self>, bool) {
        let crs = column.get("crs").map_or(is_geoparquet.then(Self::wgs84), Self::of_json);
        (crs, column["edges"].as_str().is_some_and(|edges| edges != "planar"))
    }

    /// The EPSG code that it gives itself. See [`Crs`] for an example.
    pub fn epsg(&self) -> Option<u32> {
        self.epsg
    }

    /// The text from which it was made. See [`Crs`] for an example.
    pub fn definition(&self) -> &str {
        &self.definition
    }

    /// The same definition with another code. See [`Crs`] for an example.
    #[must_use]
    pub fn with_epsg(self, epsg: Option<u32>) -> Self {
        Self { epsg, ..self }
    }

    pub(crate) fn is_wgs84(&self) -> bool {
        self.epsg == Some(WGS_84)
    }

    /// Whether its text shows that it is in degrees.
    pub(crate) fn says_degrees(&self) -> bool {
        let json = || serde_json::from_str::<Json>(&self.definition).unwrap_or_default();
        self.is_wgs84() || self.definition.starts_with("GEOG") || json()["type"] == "GeographicCRS"
    }
}

/// Its code, or else its name, or else its definition.
impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let json: Json = serde_json::from_str(&self.definition).unwrap_or_default();
        let name = json["name"].as_str().or_else(|| self.definition.split('"').nth(1));
        match self.epsg {
            Some(code) => write!(f, "EPSG:{code}"),
            None => f.write_str(name.unwrap_or(&self.definition)),
        }
    }
}

fn code(authority: &str, code: &str) -> Option<u32> {
    match (&*authority.to_ascii_uppercase(), &*code.to_ascii_uppercase()) {
        (_, "CRS84" | "CRS84H" | "WGS84") => Some(WGS_84),
        // The web's Mercator had these before it had its own.
        (_, "900913" | "102100" | "102113") => Some(3857),
        ("EPSG" | "SRID" | "", digits) => digits.parse().ok(),
        _ => None,
    }
}

/// As in `25832`, `EPSG:25832`, `+init=epsg:25832`, a URN, or a URL that ends in `EPSG/0/25832`.
fn of_name(text: &str) -> Option<u32> {
    let words: Vec<_> = text.trim_start_matches("+init=").split([':', '/']).collect();
    let (last, before) = words.split_last()?;
    let named = before.iter().find(|word| word.eq_ignore_ascii_case("EPSG"));
    code(named.or(before.first()).unwrap_or(&""), last)
}

/// From the `AUTHORITY` or `ID` of the outermost node.
fn of_wkt(text: &str) -> Option<u32> {
    let (mut depth, mut is_quoted) = (0, false);
    text.char_indices().find_map(|(at, letter)| {
        is_quoted ^= letter == '"';
        depth += if is_quoted {
            0
        } else {
            i32::from("[(".contains(letter)) - i32::from("])".contains(letter))
        };
        let rest =
            (letter == ',' && depth == 1 && !is_quoted).then(|| text[at + 1..].trim_start())?;
        let inside = rest.strip_prefix("AUTHORITY").or(rest.strip_prefix("ID"))?.get(1..)?;
        let mut words = inside.split([',', ']', ')']).map(|word| word.trim().trim_matches('"'));
        code(words.next()?, words.next()?)
    })
}
