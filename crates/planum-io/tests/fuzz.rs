//! Damaged and outsized files, through every reader. `PLANUM_FUZZ_ROUNDS` makes the run longer.

use std::panic::catch_unwind;

use fastrand::Rng;
use planum_io::{
    Column, Coords, DecimalMark, Error, Format, Geometries, Geometry, Input, Map, Number,
    OutputFeature, OutputFormat, ReadOptions, Value, read_features, read_map, read_nodes,
    read_queries, read_rows, write_features,
};

const SEEDS: &[&[u8]] = &[
    b"Title\nname,lat,lon\n\"a,\"\"b\",1.5,2\r\n# c\nd,,\ne,3,4e1\nTotal,4.5,42\n",
    b"\xef\xbb\xbfsep=;\nid;x;y\np;1,5;1.234,5\nq;-2,25;7\n",
    b"\xff\xfex\0\t\0y\0\n\x001\0\t\x002\0\n\0",
    b"2 rbox\n3\n1 2\n3.5 4\n\t5 6\n",
    b"x1,y1,x2,y2\n0,0,1,1\n0.1,0.25,3e-2,4\n",
    b"1,2,3,4,5,6,7,8\n0,0,1,1,0,0,-1,0\n",
    b"id;wkt\np;\"POINT (1 2)\"\nq;LINESTRING (0 0, 1 1)\n",
    b"SRID=4326;GEOMETRYCOLLECTION (MULTIPOINT (1 2, (3 4)),\nPOLYGON ((0 0, 1 1, 0 1), EMPTY))\nPOINT Z (1 2 3)",
    b"MULTIPOLYGON (((0 0, 4 0, 0 4.5, 0 0), (1 1, 2 1, 1 2)))\nMULTILINESTRING ((0 0, 1 1), (1 1, 2 0))",
    br#"{"type":"FeatureCollection","features":[{"type":"Feature","id":7,"properties":{"name":"p\u00e9","a":[1,{"b":null}],"c":1e2},"geometry":{"type":"MultiPolygon","coordinates":[[[[1,2],[3,4.5],[0,9]],[]]]}}]}"#,
    b"{\"type\":\"Point\",\"coordinates\":[1,2]}\n{\"type\":\"GeometryCollection\",\"geometries\":[{\"type\":\"LineString\",\"coordinates\":[[0,0],[1,1,1]]}]}",
    br#"[[[0,0],[1,0],[0,1]],[[2,2],[3,3.5]]]"#,
    br#"[[0,0,1,1],[2,2,3,3.5]]"#,
    br#"[{"x":1,"y":2},{"x":3,"y":4}]"#,
    b"NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : GEO\nNODE_COORD_SECTION\n1 2 3\n2 4 5e+0\nEOF\n",
    b"\x93NUMPY\x01\x00\x34\x00{'descr':'<i4','fortran_order':True,'shape':(2,2),}\n0123456789abcdef",
    b"\x93NUMPY\x02\x00\x35\x00\0\0{'descr':'>f4','fortran_order':False,'shape':(1,4),}\n0123456789abcdef",
    b"from,to,weight\np,q,1.5\nq,\"r s\",2\n",
    b"p q 1\nq r 2\n",
    b"id,x,y\nq,0,0\np,1,1\n",
    b"c roads\np sp 3 2\na 1 2 5\na 2 3 7\n",
    b"c places\np aux sp co 2\nv 1 -73 41\nv 2 -74 40\n",
    b"<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n~ init_node term_node capacity length ;\n\t1\t2\t9\t1.5\t1\t0\t4\t0\t0\t1\t;\n",
    b"node\tX\tY\t;\n1\t5\t6\t;\n2\t7\t8\t;\n",
    b"type octile\nheight 2\nwidth 3\nmap\n.@.\nT..\n",
    b"version 1\n0\ta.map\t3\t2\t0\t0\t2\t1\t2.41\n",
];

/// What parsers give a meaning to, between backticks.
const TOKENS: &[u8] = b"\"`,`;`#` `\t`\r`\n`\r\n`(`)`[`]`{`}`:`'`|`~`<`>`0`-`+`.`e`\\`\0`\xff`\x1a`\x1e`\xc3\xa9`\xe2\x88\x92`\xc2\xa0`NaN`inf`null`EMPTY`1e999`1e-999`1e2147483648`-0.0`4294967296`9223372036854775807`-9223372036854775808`18446744073709551615`0.00000000000000000000000001`\\ud800";

fn mutant(random: &mut Rng) -> Vec<u8> {
    let mut bytes = random.choice(SEEDS).unwrap().to_vec();
    let tokens: Vec<_> = TOKENS.split(|&byte| byte == b'`').collect();
    let piece = |random: &mut Rng, of: &[u8]| {
        let start = random.usize(..=of.len());
        start..of.len().min(start + random.choice([0, 1, 1, 3, 10, 200]).unwrap())
    };
    for _ in 0..random.choice([1, 1, 1, 2, 3, 8]).unwrap() {
        let (place, other) = (piece(random, &bytes), random.choice(SEEDS).unwrap());
        let new = match random.u8(..8) {
            0 => Vec::new(),
            1 => vec![random.u8(..)],
            2 => other[piece(random, other)].to_vec(),
            3 => bytes[place.clone()].repeat(random.choice([2, 3, 30]).unwrap()),
            _ => random.choice(&tokens).unwrap().to_vec(),
        };
        bytes.splice(place, new);
    }
    bytes
}

fn options(random: &mut Rng) -> ReadOptions {
    fn seldom<T: Copy>(random: &mut Rng, all: &[T]) -> Option<T> {
        all.get(random.usize(..8 * all.len())).copied()
    }
    let mut options = ReadOptions::default();
    let formats = [Format::Table, Format::Tsplib, Format::Json, Format::Wkt, Format::Npy];
    options.format = seldom(random, &formats);
    options.header = seldom(random, &[true, false]);
    options.delimiter = seldom(random, b",; \t");
    options.decimal_mark = seldom(random, &[DecimalMark::Point, DecimalMark::Comma]);
    options.name = seldom(random, &[1, 3, 99]).map(Column::Number);
    let columns = seldom::<&[usize]>(random, &[&[2], &[2, 1], &[2, 3], &[1, 2, 3, 4]]);
    options.columns = columns.unwrap_or_default().iter().copied().map(Column::Number).collect();
    (options.skip_invalid, options.decimal) = (random.bool(), random.u8(..4) == 0);
    options
}

/// A refusal gives a cause, on one line that cannot steer a terminal.
fn accepted<T>(result: Result<T, Error>) -> Option<T> {
    let is_clear = |error: &Error| {
        !error.cause.is_empty() && !error.to_string().contains(|c: char| c.is_control())
    };
    result.map_err(|error| assert!(is_clear(&error), "{error:?}")).ok()
}

fn rows<const N: usize>(input: Input, options: &ReadOptions) -> bool {
    let Some(rows) = accepted(read_rows::<N>(input, options)) else { return false };
    if let Coords::Float(all) = rows.coords() {
        assert!(all.as_flattened().iter().all(|value| value.is_finite()));
    }
    let indices: Vec<_> = (0..rows.len()).map(|at| rows.source(at).index).collect();
    assert!(indices.is_sorted_by(|a, b| a < b));
    assert!(indices.iter().all(|index| rows.indices().contains(index)));
    rows.indices().take(1000).for_each(|index| drop(rows.fields(index)));
    true
}

/// Whatever was read can be written, and GeoJSON then parses.
fn write_back<T: Copy + Into<Number>>(shapes: Vec<Geometry<T>>, all: Vec<Vec<(String, Value)>>) {
    let mut features: Vec<_> = shapes.into_iter().map(OutputFeature::new).collect();
    features.iter_mut().zip(all).for_each(|(feature, own)| feature.attributes = own);
    for format in [OutputFormat::Csv, OutputFormat::Wkt, OutputFormat::GeoJson] {
        let mut out = Vec::new();
        write_features(&mut out, format, &features).unwrap();
        if format == OutputFormat::GeoJson {
            serde_json::from_slice::<serde::de::IgnoredAny>(&out).unwrap();
        }
    }
}

/// Which of the readers take the file.
fn read_every_way(bytes: &[u8], options: &ReadOptions) -> [bool; 7] {
    let input = || Input::bytes("t", bytes.to_vec());
    let features = accepted(read_features(input(), options)).map(|features| {
        let attributes = features.iter().map(|feature| feature.attributes()).collect();
        features.iter().for_each(|feature| drop(feature.source()));
        match features.geometries() {
            Geometries::Int(shapes) => write_back(shapes, attributes),
            Geometries::Float(shapes) => write_back(shapes, attributes),
        }
    });
    let map = accepted(read_map(input(), options, None)).map(|map| match map {
        Map::Grid(grid) => assert_eq!(grid.free.len(), grid.width * grid.height),
        Map::Edges(list) => list.edges.iter().for_each(|&(from, to, weight)| {
            assert!(from.max(to) < list.names().len() && weight >= 0.0);
        }),
        _ => {}
    });
    let nodes = ["p,q,1\n", "1,2,1\n"].map(|edges| {
        let map = read_map(Input::bytes("edges", edges), &ReadOptions::default(), None);
        let Ok(Map::Edges(mut list)) = map else { panic!("{map:?}") };
        accepted(read_nodes(input(), &mut list)).map(|(rows, positions)| {
            assert_eq!(positions.len(), list.names().len());
            assert!(positions.iter().all(|&position| position < rows.len()));
        })
    });
    [
        rows::<2>(input(), options),
        rows::<4>(input(), options),
        rows::<8>(input(), options),
        features.is_some(),
        map.is_some(),
        nodes.iter().any(Option::is_some),
        accepted(read_queries(input())).is_some(),
    ]
}

#[test]
fn damaged_files_give_a_sound_reading_or_a_clear_error() {
    let rounds = std::env::var("PLANUM_FUZZ_ROUNDS").map_or(4000, |text| text.parse().unwrap());
    let (mut taken, mut failures) = ([0; 7], Vec::new());
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let (bytes, options) = (mutant(&mut random), options(&mut random));
        match catch_unwind(|| read_every_way(&bytes, &options)) {
            Ok(each) => taken.iter_mut().zip(each).for_each(|(sum, one)| *sum += u64::from(one)),
            Err(_) => failures.push(format!("b\"{}\" with {options:?}", bytes.escape_ascii())),
        }
    }
    failures.sort_by_key(String::len);
    let shortest = failures[..failures.len().min(10)].join("\n");
    assert!(failures.is_empty(), "{} failures, such as:\n{shortest}", failures.len());
    assert!(taken.iter().all(|&count| count > rounds / 200), "too few get through: {taken:?}");
}

#[test]
fn the_limits_are_where_they_are_stated() {
    let read = |bytes: Vec<u8>| read_features(Input::bytes("t", bytes), &ReadOptions::default());
    let json = r#"{"type":"GeometryCollection","geometries":["#;
    for (open, point, close) in [
        ("GEOMETRYCOLLECTION(", "POINT(1 2)", ")"),
        (json, r#"{"type":"Point","coordinates":[1,2]}"#, "]}"),
    ] {
        let nested = |depth| read((open.repeat(depth) + point + &close.repeat(depth)).into());
        assert_eq!(nested(64).unwrap().len(), 1);
        assert!(nested(65).unwrap_err().cause.contains("limit of 64"));
    }
    let header = b"\x93NUMPY\x02\x00\x01\x00\x10\x00{".to_vec();
    assert!(read(header).unwrap_err().cause.contains("limit of 1 MiB"));
}

#[test]
fn deep_nesting_and_huge_counts_are_refused() {
    let npy = "{'descr':'<f8','fortran_order':True,'shape':(999999999999999,2),}\n";
    for bytes in [
        "[".repeat(1_000_000).into_bytes(),
        format!(r#"{{"type":"Polygon","coordinates":{}"#, "[".repeat(1_000_000)).into(),
        format!("MULTIPOLYGON {}", "(".repeat(1_000_000)).into(),
        [b"\x93NUMPY\x01\x00", &[npy.len() as u8, 0][..], npy.as_bytes()].concat(),
        "999999999999999\n1 2\n3 4\n".into(),
        "DIMENSION: 999999999999999\nNODE_COORD_SECTION\n1 2 3\n".into(),
    ] {
        assert!(!read_every_way(&bytes, &ReadOptions::default())[0], "{:?}", &bytes[..20]);
    }
    let grid = b"type octile\nheight 999999999999\nwidth 999999999999\nmap\n.\n";
    assert!(!read_every_way(grid, &ReadOptions::default())[4]);
}
