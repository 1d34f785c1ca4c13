//! A coordinate system that can be computed with: a projection, and the datum under it.

use planum_io::Crs;
use proj4rs::Proj;

use super::{catalogue, projjson, wkt};

/// The keys of a PROJ string that give the ellipsoid and the datum.
pub(super) const DATUM_KEYS: [&str; 10] =
    ["datum", "ellps", "a", "b", "rf", "f", "R", "towgs84", "nadgrids", "pm"];
/// EPSG's mean shift for the contiguous United States, since the grids are not at hand.
const NAD27: &str = "+ellps=clrk66 +towgs84=-8,160,176";

/// Longitude and latitude with no datum, to and from which proj4rs shifts nothing.
static ANGLES: std::sync::LazyLock<Proj> = std::sync::LazyLock::new(|| {
    Proj::from_proj_string("+proj=longlat +ellps=WGS84").expect("it is a sound string")
});

pub(super) struct System {
    /// As a PROJ string.
    pub text: String,
    pub projection: Proj,
    /// Radians in the unit of a geographic system.
    angle: f64,
    pub datum: Datum,
}

#[derive(Clone)]
pub(super) struct Datum {
    /// Its own and its geographic system's, as [`datum_names`] gives them.
    pub names: Vec<String>,
    /// Its longitudes and latitudes, with their shift to WGS 84, if that is known.
    pub shift: Option<Proj>,
    /// Its definition gives the shift. Otherwise it has none, or is taken for WGS 84 by its ellipsoid.
    pub is_stated: bool,
    /// It has only names, and the catalogue has none of them.
    pub is_unknown: bool,
}

pub(super) fn key(word: &str) -> &str {
    word.trim_start_matches('+').split('=').next().unwrap_or_default()
}

/// The names of the datum and of its geographic system, spelt so that ESRI's and EPSG's agree: both
/// `GCS_ETRS_1989` and `ETRS89` are `etrs89`.
pub(super) fn datum_names(wkt: &str) -> Vec<String> {
    let names = ["GEOGCS[", "GEOGCRS[", "GEODCRS[", "DATUM[", "ENSEMBLE["]
        .iter()
        .filter_map(|keyword| wkt.split_once(keyword)?.1.split('"').nth(1));
    let plain = |name: &str| {
        let name = name.trim_start_matches("GCS_").trim_start_matches("D_").to_lowercase();
        name.replace("datum", "")
            .replace("19", "")
            .replace(|letter: char| !letter.is_alphanumeric() && letter != '+', "")
            .replace("ensemble", "")
            .replace("worldgeodeticsystem", "wgs")
    };
    names
        .map(plain)
        .filter(|name| {
            !["unknown", "unnamed", "notspecified", "custom"]
                .iter()
                .any(|word| name.starts_with(word))
        })
        .collect()
}

impl Datum {
    pub fn is_same(&self, other: &Self) -> bool {
        if self.names.is_empty() || other.names.is_empty() {
            return self
                .offset(other)
                .map_or(self.shift.is_none() && other.shift.is_none(), |offset| offset < 1e-10);
        }
        self.names.iter().any(|name| other.names.contains(name))
    }

    pub fn is_near_wgs84(&self) -> bool {
        let wgs84 = Self {
            names: Vec::new(),
            shift: Proj::from_proj_string("+proj=longlat +datum=WGS84").ok(),
            is_stated: true,
            is_unknown: false,
        };
        self.offset(&wgs84).is_some_and(|offset| offset < 1e-10)
    }

    /// How far the shift to another datum moves some places, in radians.
    pub fn offset(&self, other: &Self) -> Option<f64> {
        let (from, to) = (self.shift.as_ref()?, other.shift.as_ref()?);
        let moved = [(0.3, 0.8), (-2.0, -0.4)].map(|(x, y)| {
            proj4rs::adaptors::transform_xy(from, to, x, y)
                .map_or(1.0, |(u, v)| (u - x).hypot(v - y))
        });
        Some(moved[0].max(moved[1]))
    }
}

impl System {
    pub fn new(crs: &Crs) -> Result<Self, String> {
        let mut system = Self::as_given(crs)?;
        let Datum { names, is_stated: false, .. } = &system.datum else { return Ok(system) };
        if !names.is_empty() && !names.iter().any(|name| name == "wgs84") {
            match catalogue::datum(&system) {
                Some(listed) => system.datum.shift = listed.shift,
                None => system.datum.is_unknown = true,
            }
        }
        Ok(system)
    }

    /// With no search of the catalogue for its datum.
    pub fn as_given(crs: &Crs) -> Result<Self, String> {
        let definition = crs.definition();
        if let Some(listed) = crs.epsg().and_then(catalogue::system) {
            return listed.map_err(|cause| format!("{crs} {cause}"));
        }
        let described = definition.starts_with('{').then(|| projjson::to_wkt(definition)).flatten();
        let described =
            described.as_deref().or(Some(definition).filter(|text| text.ends_with(']')));
        let text = match (described, described.and_then(wkt::proj_string)) {
            (_, Some(text)) => text,
            (Some(described), None) => proj4wkt::wkt_to_projstring(described)
                .map_err(|_| format!("{crs} is of a kind that is not supported"))?,
            (None, None) if definition.contains("proj=") => definition.to_owned(),
            (None, None) => {
                return Err(format!(
                    "{crs} is not a known system; give it as a PROJ string or a .prj"
                ));
            }
        };
        let described = described.unwrap_or_default();
        // proj4wkt makes up a shift of nothing for any datum with the ellipsoid of WGS 84.
        let is_made_up = !described.is_empty() && !described.to_uppercase().contains("TOWGS84");
        let text = if is_made_up { text.replace(" +towgs84=0,0,0,0,0,0,0", "") } else { text };
        let is_south_west = described.contains(",SOUTH],AXIS[")
            && described.contains(",WEST]")
            && !text.contains("axis=");
        Self::from_parts(&(text + if is_south_west { " +axis=swu" } else { "" }), described)
            .map_err(|cause| format!("{crs} {cause}"))
    }

    /// From a PROJ string, and the WKT for its names if there is any.
    pub fn from_parts(text: &str, wkt: &str) -> Result<Self, String> {
        let usable = text.replace("+datum=NAD27", NAD27);
        let words =
            || usable.split_whitespace().map(|word| format!("+{}", word.trim_start_matches('+')));
        let has = |wanted: &str| words().any(|word| key(&word) == wanted);
        let kept = |keep: &dyn Fn(&str) -> bool| {
            words().filter(|word| keep(key(word))).collect::<Vec<_>>().join(" ")
        };
        if has("lon_wrap") {
            return Err("is not supported (lon_wrap)".to_owned());
        }
        let projection = Proj::from_proj_string(&kept(&|key| key != "nadgrids"))
            .map_err(|error| format!("is not supported ({error})"))?;
        if projection.is_geocent() || !projection.has_inverse() {
            return Err("is not supported: it is not a map of the Earth's surface".to_owned());
        }
        // The web's Mercator takes the degrees of WGS 84 to a sphere, and says so with a null grid.
        let is_web = usable.contains("nadgrids=@null") || projection.projname() == "webmerc";
        let own = match (is_web, has("datum") || has("towgs84")) {
            (true, _) => Some("+datum=WGS84".to_owned()),
            (_, true) => {
                Some(kept(&|key| DATUM_KEYS.contains(&key) && !["nadgrids", "pm"].contains(&key)))
            }
            _ => {
                let (major, minor) = projection.ellipse_parameters();
                (major == 6_378_137.0 && minor.round() == 6_356_752.0 && !has("nadgrids"))
                    .then(|| "+datum=WGS84".to_owned())
            }
        };
        let shift =
            own.and_then(|own| Proj::from_proj_string(&format!("+proj=longlat {own}")).ok());
        let names = if wkt.is_empty() && (is_web || usable.contains("datum=WGS84")) {
            vec!["wgs84".to_owned()]
        } else {
            catalogue::with_synonyms(datum_names(wkt))
        };
        let is_in_grads = projection.is_latlong() && wkt.to_lowercase().contains("unit[\"grad");
        let angle = std::f64::consts::PI / if is_in_grads { 200.0 } else { 180.0 };
        Ok(Self {
            text: text.to_owned(),
            projection,
            angle,
            datum: Datum {
                names,
                shift,
                is_stated: is_web || has("datum") || has("towgs84"),
                is_unknown: false,
            },
        })
    }

    pub fn is_geographic(&self) -> bool {
        self.projection.is_latlong()
    }

    /// The longitude from Greenwich and the latitude, in radians on its own datum.
    pub fn unproject(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let [x, y] =
            point.map(|value| if self.is_geographic() { value * self.angle } else { value });
        convert(&self.projection, &ANGLES, [x, y])
            .filter(|angles| angles[1].abs() <= std::f64::consts::FRAC_PI_2.next_up())
    }

    pub fn project(&self, angles: [f64; 2]) -> Option<[f64; 2]> {
        let point = convert(&ANGLES, &self.projection, angles)?;
        Some(point.map(|value| if self.is_geographic() { value / self.angle } else { value }))
    }

    /// Whether it has the same datum, and gives the same coordinates to places about its origin.
    pub fn is_same(&self, other: &Self) -> bool {
        let projection = &self.projection;
        let origin = [
            projection.longitude_of_origin() + projection.from_greenwich(),
            projection.latitude_of_origin().clamp(-1.4, 1.4),
        ];
        let agree = |step: &[f64; 2]| {
            let [own, others] = [self, other]
                .map(|system| system.project([origin[0] + step[0], origin[1] + step[1]]));
            let millimetre = if self.is_geographic() { 1e-8 } else { 1e-3 };
            own.zip(others).is_some_and(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]) < millimetre)
        };
        [[0.01, 0.02], [-0.03, 0.1], [0.02, -0.1]].iter().all(agree)
            && self.datum.is_same(&other.datum)
    }
}

pub(super) fn convert(from: &Proj, to: &Proj, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
    let (x, y) = proj4rs::adaptors::transform_xy(from, to, x, y).ok()?;
    (x.is_finite() && y.is_finite()).then_some([x, y])
}
