//! Coordinate systems in WKT, as far as converting them needs.

use super::system::System;

/// How PROJ marks a system's own PROJ string in a remark.
pub(super) const REMARK: &str = "PROJ CRS string: ";

/// `KEYWORD["name", 1, CHILD[...]]`
#[derive(Debug, Default)]
pub(super) struct Node<'a> {
    pub keyword: &'a str,
    /// Its texts, numbers and bare words, without quotes.
    pub values: Vec<&'a str>,
    pub children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    /// It is meant for the catalogue's own text, whose quotes are never doubled.
    pub fn parse(text: &'a str) -> Option<Self> {
        let (mut open, mut start, mut is_quoted) = (vec![Self::default()], 0, false);
        for (at, letter) in text.char_indices() {
            is_quoted ^= letter == '"';
            if is_quoted || !"[],".contains(letter) {
                continue;
            }
            let word = text[std::mem::replace(&mut start, at + 1)..at].trim();
            if letter == '[' {
                open.push(Self { keyword: word, ..Self::default() });
            } else if !word.is_empty() {
                open.last_mut()?.values.push(word.trim_matches('"'));
            }
            if letter == ']' {
                let closed = open.pop()?;
                open.last_mut()?.children.push(closed);
            }
        }
        open.pop()?.children.pop()
    }

    pub fn all(&self, keyword: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.keyword == keyword)
    }

    pub fn child(&self, keyword: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.keyword == keyword)
    }

    pub fn name(&self) -> &'a str {
        self.values.first().copied().unwrap_or_default()
    }

    pub fn number(&self, at: usize) -> Option<f64> {
        self.values.get(at)?.parse().ok()
    }
}

/// The PROJ string that GDAL or PROJ has put in a system's WKT, which says more than the rest.
pub(super) fn proj_string(wkt: &str) -> Option<String> {
    let (_, rest) = wkt.split_once("EXTENSION[\"PROJ4\",\"").or_else(|| wkt.split_once(REMARK))?;
    rest.split('"').next().map(str::to_owned)
}

/// WKT that carries the PROJ string, as GDAL writes it for a projection that WKT lacks.
pub(super) fn of_system(system: &System) -> String {
    let (major, minor) = system.projection.ellipse_parameters();
    let inverse_flattening = if major == minor { 0.0 } else { major / (major - minor) };
    let datum =
        if system.datum.names.iter().any(|name| name == "wgs84") { "WGS_1984" } else { "unknown" };
    let meridian = system.projection.from_greenwich().to_degrees();
    let base = format!(
        r#"GEOGCS["unknown",DATUM["{datum}",SPHEROID["unknown",{major},{inverse_flattening}]],PRIMEM["unknown",{meridian}],UNIT["degree",0.0174532925199433]"#
    );
    let extension = format!(r#"EXTENSION["PROJ4","{}"]"#, system.text);
    if system.is_geographic() {
        return format!("{base},{extension}]");
    }
    format!(
        r#"PROJCS["unknown",{base}],PROJECTION["custom_proj4"],UNIT["unknown",{}],{extension}]"#,
        system.projection.to_meter()
    )
}
