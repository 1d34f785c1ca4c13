//! What must hold of every reader on any bytes. The fuzz targets share it.

use fastrand::Rng;
use planum_io::{
    Column, Coords, DecimalMark, Error, Format, Geometries, Geometry, Input, Map, Number,
    OutputFeature, OutputFormat, ReadOptions, Value, inspect, line_costs, read_features, read_map,
    read_nodes, read_queries, read_rows, write_features,
};

pub const SEEDS: &[&[u8]] = &[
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
    b"4 2 1 1 # a\n1 0 0 .5 7\n2 3 0 .5 7\n3 3 3 .5 7\n4 0 3 .5 7\n2 1\n1 1 2 5\n2 2 3 5\n1\n1 1.5 1\n1\n1 2 2 0 9\n",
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
    b"\"x\" \"y\"\n\"1\" 1.5 NA\n\"2\" 3 4\n",
    b"lat;ns;lon;ew\ndeg;;deg;\n60\xb015'2\";N;5.5;W\n",
    b"n,at\na,\"59.5N, 10.5E\"\nb,\"[1.5,2.5]\"\n",
    b"n,way\na,0101000020E6100000000000000000F03F0000000000000040\n",
    b"u,v,oneway,cost,reverse_cost,geom\n1,2,-1,3,4,\"LINESTRING (0 0, 1 1)\"\n",
    b"a b {'weight': 1.5, 'c': [1, 'x']}\n",
    b"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 3\n",
    br#"{"data":{"x":{"0":1},"y":{"0":2}},"links":[{"source":1,"target":{"a":2}}]}"#,
    br#"{"type":"Topology","transform":{"scale":[1,2],"translate":[0,0]},"arcs":[[[0,0],[1,1],[0,1]]],"objects":{"a":{"type":"Polygon","arcs":[[0,-1]]}}}"#,
    b"<kml><Folder><name>f</name><Placemark id='a'><name>&amp;</name><MultiGeometry><Point><coordinates>1,2,3</coordinates></Point><Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,0 0,1</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></Folder></kml>",
    b"<gpx><wpt lat='1' lon='2'><ele>3</ele></wpt><trk><trkseg><trkpt lat='1' lon='2'/></trkseg></trk></gpx>",
];

pub fn options(random: &mut Rng) -> ReadOptions {
    fn seldom<T: Copy>(random: &mut Rng, all: &[T]) -> Option<T> {
        all.get(random.usize(..8 * all.len())).copied()
    }
    let mut options = ReadOptions::default();
    let formats =
        [Format::Table, Format::Tsplib, Format::Triangle, Format::Json, Format::Wkt, Format::Npy];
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
pub fn accepted<T>(result: Result<T, Error>) -> Option<T> {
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

fn features(input: Input, options: &ReadOptions) -> bool {
    let Some(features) = accepted(read_features(input, options)) else { return false };
    let attributes = features.iter().map(|feature| feature.values()).collect();
    features.iter().for_each(|feature| drop(feature.source()));
    match features.geometries() {
        Geometries::Int(shapes) => write_back(shapes, attributes),
        Geometries::Float(shapes) => write_back(shapes, attributes),
    }
    true
}

fn map(input: Input, options: &ReadOptions) -> bool {
    let Some(map) = accepted(read_map(input, options, None)) else { return false };
    match map {
        Map::Grid(grid) => assert_eq!(grid.free.len(), grid.width * grid.height),
        Map::Edges(list) => list.edges.iter().for_each(|&(from, to, weight)| {
            assert!(from.max(to) < list.names().len() && weight >= 0.0);
        }),
        Map::Lines(lines) => {
            let costs = accepted(line_costs("t", &lines, options, None));
            assert!(costs.is_none_or(|costs| costs.ways.len() == lines.len()));
        }
        _ => {}
    }
    true
}

fn nodes(input: Input, edges: &str) -> bool {
    let map = read_map(Input::bytes("edges", edges), &ReadOptions::default(), None);
    let Ok(Map::Edges(mut list)) = map else { panic!("{map:?}") };
    let Some((rows, positions)) = accepted(read_nodes(input, &mut list)) else { return false };
    assert_eq!(positions.len(), list.names().len());
    assert!(positions.iter().all(|&position| position < rows.len()));
    true
}

pub const WAYS: usize = 8;

/// Whether one of the readers takes the file.
pub fn read_one_way(way: usize, bytes: &[u8], options: &ReadOptions) -> bool {
    let input = || Input::bytes("t", bytes.to_vec());
    match way % WAYS {
        0 => rows::<2>(input(), options),
        1 => rows::<4>(input(), options),
        2 => rows::<8>(input(), options),
        3 => features(input(), options),
        4 => map(input(), options),
        5 => nodes(input(), "p,q,1\n") | nodes(input(), "1,2,1\n"),
        6 => accepted(read_queries(input())).is_some(),
        _ => accepted(inspect(input(), options)).is_some(),
    }
}
