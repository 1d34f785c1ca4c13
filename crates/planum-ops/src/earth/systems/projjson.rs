//! Coordinate systems in PROJJSON, which GeoParquet and GeoArrow hold.

use planum_io::Crs;
use serde_json::{Value as Json, json};

use super::system::{DATUM_KEYS, System, key};
use super::wkt::{Node, REMARK};

/// A parameter's name in WKT 1, and its code and name with EPSG.
type Parameter = (&'static str, u32, &'static str);

const FALSE_ORIGIN: &[Parameter] =
    &[("false_easting", 8806, "False easting"), ("false_northing", 8807, "False northing")];
const ORIGIN: &[Parameter] = &[
    ("latitude_of_origin", 8801, "Latitude of natural origin"),
    ("central_meridian", 8802, "Longitude of natural origin"),
];
const SCALE: &[Parameter] = &[("scale_factor", 8805, "Scale factor at natural origin")];
#[rustfmt::skip]
const CONE: &[Parameter] = &[
    ("latitude_of_origin", 8821, "Latitude of false origin"),
    ("central_meridian", 8822, "Longitude of false origin"),
    ("standard_parallel_1", 8823, "Latitude of 1st standard parallel"),
    ("standard_parallel_2", 8824, "Latitude of 2nd standard parallel"),
    ("false_easting", 8826, "Easting at false origin"),
    ("false_northing", 8827, "Northing at false origin"),
];
#[rustfmt::skip]
const OBLIQUE: &[Parameter] = &[
    ("latitude_of_origin", 8811, "Latitude of projection centre"),
    ("central_meridian", 8812, "Longitude of projection centre"),
    ("azimuth", 8813, "Azimuth at projection centre"),
    ("rectified_grid_angle", 8814, "Angle from Rectified to Skew Grid"),
    ("scale_factor", 8815, "Scale factor at projection centre"),
];
const CENTRE: &[Parameter] = &[
    ("false_easting", 8816, "Easting at projection centre"),
    ("false_northing", 8817, "Northing at projection centre"),
];
const PARALLEL: &[Parameter] = &[
    ("latitude_of_origin", 8832, "Latitude of standard parallel"),
    ("central_meridian", 8833, "Longitude of origin"),
];

const STANDARD: &[Parameter] = &[
    ("standard_parallel_1", 8823, "Latitude of 1st standard parallel"),
    ("central_meridian", 8802, "Longitude of natural origin"),
];
const KROVAK: &[Parameter] = &[
    ("latitude_of_origin", 8811, "Latitude of projection centre"),
    ("central_meridian", 8833, "Longitude of origin"),
    ("azimuth", 1036, "Co-latitude of cone axis"),
    ("pseudo_standard_parallel_1", 8818, "Latitude of pseudo standard parallel"),
    ("scale_factor", 8819, "Scale factor on pseudo standard parallel"),
];

/// The code, the name and the parameters that EPSG has for the method of a `PROJCS`.
fn method(
    system: &Node,
    value: impl Fn(&str) -> Option<f64>,
) -> Option<(u32, &'static str, Vec<Parameter>)> {
    let (scaled, plain) = ([ORIGIN, SCALE, FALSE_ORIGIN].concat(), [ORIGIN, FALSE_ORIGIN].concat());
    Some(match system.child("PROJECTION")?.name() {
        "Mercator_1SP" if system.name().contains("Pseudo") => {
            (1024, "Popular Visualisation Pseudo Mercator", plain)
        }
        _ if system.child("EXTENSION").is_some() => return None,
        "Transverse_Mercator" => (9807, "Transverse Mercator", scaled),
        "Lambert_Conformal_Conic_1SP" => (9801, "Lambert Conic Conformal (1SP)", scaled),
        "Lambert_Conformal_Conic_2SP" => (9802, "Lambert Conic Conformal (2SP)", CONE.to_vec()),
        "Albers_Conic_Equal_Area" => (9822, "Albers Equal Area", CONE.to_vec()),
        "Lambert_Azimuthal_Equal_Area" => (9820, "Lambert Azimuthal Equal Area", plain),
        "Mercator_1SP" => (9804, "Mercator (variant A)", scaled),
        "Oblique_Stereographic" => (9809, "Oblique Stereographic", scaled),
        "Cassini_Soldner" => (9806, "Cassini-Soldner", plain),
        "Transverse_Mercator_South_Orientated" => {
            (9808, "Transverse Mercator (South Orientated)", scaled)
        }
        "Mercator_2SP" => (9805, "Mercator (variant B)", [STANDARD, FALSE_ORIGIN].concat()),
        "Cylindrical_Equal_Area" => {
            (9835, "Lambert Cylindrical Equal Area", [STANDARD, FALSE_ORIGIN].concat())
        }
        "Krovak" if system.name().contains("East North") => {
            (1041, "Krovak (North Orientated)", [KROVAK, FALSE_ORIGIN].concat())
        }
        "Polyconic" => (9818, "American Polyconic", plain),
        "Hotine_Oblique_Mercator" => {
            (9812, "Hotine Oblique Mercator (variant A)", [OBLIQUE, FALSE_ORIGIN].concat())
        }
        "Hotine_Oblique_Mercator_Azimuth_Center" => {
            (9815, "Hotine Oblique Mercator (variant B)", [OBLIQUE, CENTRE].concat())
        }
        "Polar_Stereographic" if value("latitude_of_origin")?.abs() == 90.0 => {
            (9810, "Polar Stereographic (variant A)", scaled)
        }
        "Polar_Stereographic" => {
            (9829, "Polar Stereographic (variant B)", [PARALLEL, FALSE_ORIGIN].concat())
        }
        _ => return None,
    })
}

fn epsg(code: u32) -> Json {
    json!({ "authority": "EPSG", "code": code })
}

fn unit(kind: &str, name: &str, factor: f64) -> Json {
    match name {
        _ if factor == 1.0 => json!("metre"),
        _ if name.starts_with("degree") => json!("degree"),
        _ => json!({ "type": kind, "name": name, "conversion_factor": factor }),
    }
}

fn axes(subtype: &str, directions: [&str; 2], unit: &Json) -> Json {
    let axis = directions.map(|direction| {
        let (name, abbreviation) = match (subtype, direction) {
            ("ellipsoidal", "north") => ("Geodetic latitude", "Lat"),
            ("ellipsoidal", _) => ("Geodetic longitude", "Lon"),
            (_, "north" | "south") => ("Northing", "N"),
            _ => ("Easting", "E"),
        };
        json!({ "name": name, "abbreviation": abbreviation, "direction": direction, "unit": unit })
    });
    json!({ "subtype": subtype, "axis": axis })
}

fn geographic(
    name: &str,
    datum: &str,
    ellipsoid: Json,
    meridian: (&str, f64),
    unit: &Json,
) -> Json {
    let prime_meridian = json!({ "name": meridian.0, "longitude": meridian.1 });
    let datum = json!({ "type": "GeodeticReferenceFrame", "name": datum, "ellipsoid": ellipsoid, "prime_meridian": prime_meridian });
    json!({ "type": "GeographicCRS", "name": name, "datum": datum, "coordinate_system": axes("ellipsoidal", ["north", "east"], unit) })
}

fn projected(name: &str, base: Json, method: Json, parameters: Vec<Json>, axes: Json) -> Json {
    let conversion = json!({ "name": "unnamed", "method": method, "parameters": parameters });
    json!({ "type": "ProjectedCRS", "name": name, "base_crs": base, "conversion": conversion, "coordinate_system": axes })
}

fn unit_of(kind: &str, node: &Node) -> Option<Json> {
    Some(unit(kind, node.child("UNIT")?.name(), node.child("UNIT")?.number(1)?))
}

fn with_id(mut json: Json, node: &Node) -> Option<Json> {
    json["id"] = epsg(node.child("AUTHORITY")?.number(1)? as u32);
    Some(json)
}

/// The geographic system under one of the catalogue.
fn base_of(system: &Node) -> Option<Json> {
    let base = system.child("GEOGCS").unwrap_or(system);
    let (datum, meridian) = (base.child("DATUM")?, base.child("PRIMEM")?);
    let (shape, angle) = (datum.child("SPHEROID")?, unit_of("AngularUnit", base)?);
    let ellipsoid = json!({ "name": shape.name(), "semi_major_axis": shape.number(1)?, "inverse_flattening": shape.number(2)? });
    let datum = if datum.name() == "WGS_1984" {
        "World Geodetic System 1984".to_owned()
    } else {
        datum.name().replace('_', " ")
    };
    with_id(
        geographic(base.name(), &datum, ellipsoid, (meridian.name(), meridian.number(1)?), &angle),
        base,
    )
}

/// A system of the catalogue, if its method is a common one.
pub(super) fn of_wkt(wkt: &str) -> Option<Json> {
    let system =
        Node::parse(wkt).filter(|system| ["GEOGCS", "PROJCS"].contains(&system.keyword))?;
    let base = base_of(&system)?;
    if system.keyword == "GEOGCS" {
        return Some(base);
    }
    let angle = unit_of("AngularUnit", system.child("GEOGCS")?)?;
    let length = unit_of("LinearUnit", &system)?;
    let value = |name: &str| {
        let is_it = |parameter: &&Node| {
            parameter
                .name()
                .replace("latitude_of_center", "latitude_of_origin")
                .replace("longitude_of_center", "central_meridian")
                == name
        };
        system.all("PARAMETER").find(is_it)?.number(1)
    };
    let (code, name, parameters) = method(&system, value)?;
    let parameter = |(own, code, name): Parameter| {
        let unit = match own {
            "scale_factor" => &json!("unity"),
            "false_easting" | "false_northing" => &length,
            _ => &angle,
        };
        json!({ "name": name, "value": value(own).unwrap_or(0.0), "unit": unit, "id": epsg(code) })
    };
    let latitude = value("latitude_of_origin").unwrap_or(0.0);
    let is_polar = [9810, 9829].contains(&code) || code == 9820 && latitude.abs() == 90.0;
    let directions = match system.child("AXIS").and_then(|axis| axis.values.get(1).copied()) {
        _ if is_polar => [if latitude > 0.0 { "south" } else { "north" }; 2],
        // WKT 1 leaves out the axes of a system that has the northing first.
        None | Some("NORTH") => ["north", "east"],
        Some("WEST") => ["west", "south"],
        _ => ["east", "north"],
    };
    let mut axes = axes("Cartesian", directions, &length);
    if is_polar {
        // At a pole both axes point one way, along these meridians.
        let middle = value("central_meridian").unwrap_or(0.0);
        let northing = if latitude > 0.0 { 180.0 } else { 0.0 };
        (axes["axis"][0]["name"], axes["axis"][0]["abbreviation"]) = (json!("Easting"), json!("E"));
        for (axis, turn) in [90.0, northing].into_iter().enumerate() {
            axes["axis"][axis]["meridian"] =
                json!({ "longitude": 180.0 - (180.0 - middle - turn).rem_euclid(360.0) });
        }
    }
    let method = json!({ "name": name, "id": epsg(code) });
    with_id(
        projected(
            system.name(),
            base,
            method,
            parameters.into_iter().map(parameter).collect(),
            axes,
        ),
        &system,
    )
}

/// Any system, with its PROJ string for a method, as PROJ writes one that EPSG lacks. It may be `listed`
/// in the catalogue.
pub(super) fn of_system(system: &System, crs: &Crs, listed: Option<&str>) -> Json {
    let (major, minor) = system.projection.ellipse_parameters();
    let ellipsoid =
        json!({ "name": "unknown", "semi_major_axis": major, "semi_minor_axis": minor });
    let datum = if system.datum.names.iter().any(|name| name == "wgs84") {
        "World Geodetic System 1984"
    } else {
        "unknown"
    };
    let meridian = system.projection.from_greenwich().to_degrees();
    let mut json = geographic(
        "unknown",
        datum,
        ellipsoid,
        (if meridian == 0.0 { "Greenwich" } else { "unknown" }, meridian),
        &json!("degree"),
    );
    if !system.is_geographic() {
        let is_own = |word: &&str| {
            !DATUM_KEYS.contains(&key(word))
                && !["proj", "units", "to_meter", "no_defs", "wktext", "type"].contains(&key(word))
        };
        let words: String = system
            .text
            .split_whitespace()
            .filter(is_own)
            .map(|word| format!(" {}", word.trim_start_matches('+')))
            .collect();
        let name = system
            .text
            .split_whitespace()
            .find(|word| key(word) == "proj")
            .and_then(|word| word.split_once('='))
            .unwrap_or_default()
            .1;
        let axes = axes(
            "Cartesian",
            ["east", "north"],
            &unit("LinearUnit", "unknown", system.projection.to_meter()),
        );
        json = projected(
            "unknown",
            listed.and_then(|wkt| base_of(&Node::parse(wkt)?)).unwrap_or(json),
            json!({ "name": format!("PROJ {name}{words}") }),
            Vec::new(),
            axes,
        );
    }
    (json["name"], json["remarks"]) =
        (json!(crs.to_string()), json!(format!("{REMARK}{}", system.text)));
    crs.epsg().into_iter().for_each(|code| json["id"] = epsg(code));
    json
}

/// The same in WKT 2, which has the same names.
pub(super) fn to_wkt(text: &str) -> Option<String> {
    let whole: Json = serde_json::from_str(text).ok()?;
    let system = [&whole["source_crs"], &whole["components"][0], &whole]
        .into_iter()
        .find(|system| system.is_object())?;
    let base = system.get("base_crs").unwrap_or(system);
    let datum = base.get("datum").unwrap_or(&base["datum_ensemble"]);
    let factor = |unit: &Json| {
        unit["conversion_factor"].as_f64().unwrap_or(if unit == "degree" {
            1.0_f64.to_radians()
        } else {
            1.0
        })
    };
    let unit = |unit: &Json| {
        let kind = match unit["type"].as_str().or(unit.as_str()) {
            Some("degree" | "AngularUnit") => "ANGLE",
            Some("unity" | "ScaleUnit") => "SCALE",
            _ => "LENGTH",
        };
        format!("{kind}UNIT[{},{}]", unit.get("name").unwrap_or(unit), factor(unit))
    };
    let measure = |json: &Json, plain: f64| {
        json.as_f64().or_else(|| Some(json["value"].as_f64()? * factor(&json["unit"]) / plain))
    };
    let shape = &datum["ellipsoid"];
    let major = measure(shape.get("semi_major_axis").unwrap_or(&shape["radius"]), 1.0)?;
    let by_minor = || {
        measure(&shape["semi_minor_axis"], 1.0)
            .filter(|&minor| minor != major)
            .map(|minor| major / (major - minor))
    };
    let inverse_flattening = shape["inverse_flattening"].as_f64().or_else(by_minor).unwrap_or(0.0);
    let meridian =
        measure(&datum["prime_meridian"]["longitude"], 1.0_f64.to_radians()).unwrap_or(0.0);
    let degree = unit(&json!("degree"));
    let geographic = format!(
        r#"GEOGCRS[{},DATUM[{},ELLIPSOID["",{major},{inverse_flattening},LENGTHUNIT["metre",1]]],PRIMEM["",{meridian},{degree}]"#,
        base["name"], datum["name"]
    );
    let remark = system["remarks"]
        .as_str()
        .map_or(String::new(), |remark| format!(",REMARK[{}]", json!(remark)));
    let own_unit = unit(&system["coordinate_system"]["axis"][0]["unit"]);
    let Some(conversion) = system.get("conversion") else {
        return Some(format!("{geographic},{own_unit}{remark}]"));
    };
    let id = |json: &Json| {
        json.get("id")
            .map_or(String::new(), |id| format!(",ID[{},{}]", id["authority"], id["code"]))
    };
    let parameter = |one: &Json| {
        format!(",PARAMETER[{},{},{}{}]", one["name"], one["value"], unit(&one["unit"]), id(one))
    };
    let parameters: String =
        conversion["parameters"].as_array().into_iter().flatten().map(parameter).collect();
    let method = format!("METHOD[{}{}]", conversion["method"]["name"], id(&conversion["method"]));
    Some(format!(
        r#"PROJCRS[{},BASE{geographic}],CONVERSION["",{method}{parameters}],CS[Cartesian,2],{own_unit}{remark}]"#,
        system["name"]
    ))
}
