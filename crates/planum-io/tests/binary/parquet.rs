use super::{features, of_wkt, points, shapes, survives_damage};
use parquet::basic::{Compression, Encoding};
use parquet::column::writer::ColumnWriter;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{WriterProperties, WriterPropertiesBuilder};
use parquet::file::writer::SerializedFileWriter;
use planum_io::{Coords, Error, Input, NoteKind, ReadOptions, Stream, Value, read_points};
use std::sync::Arc;

enum Data {
    Int(Vec<i64>),
    Float(Vec<f64>),
    Bytes(Vec<Vec<u8>>),
}

/// Values, with definition and repetition levels where the column has them.
struct Leaf(Data, &'static [i16], &'static [i16]);

fn plain(data: Data) -> Leaf {
    Leaf(data, &[], &[])
}

fn file(schema: &str, settings: WriterPropertiesBuilder, groups: &[&[Leaf]]) -> Vec<u8> {
    let schema = parquet::schema::parser::parse_message_type(&format!("message m {{{schema}}}"));
    let (schema, settings) = (Arc::new(schema.unwrap()), Arc::new(settings.build()));
    let mut writer = SerializedFileWriter::new(Vec::new(), schema, settings).unwrap();
    for &leaves in groups {
        let mut group = writer.next_row_group().unwrap();
        for Leaf(data, defined, repeated) in leaves {
            let [d, r] = [*defined, *repeated].map(|levels| Some(levels).filter(|l| !l.is_empty()));
            let mut column = group.next_column().unwrap().unwrap();
            match (column.untyped(), data) {
                (ColumnWriter::Int64ColumnWriter(to), Data::Int(all)) => to.write_batch(all, d, r),
                (ColumnWriter::DoubleColumnWriter(to), Data::Float(all)) => {
                    to.write_batch(all, d, r)
                }
                (ColumnWriter::ByteArrayColumnWriter(to), Data::Bytes(all)) => {
                    to.write_batch(&all.iter().map(|v| v.clone().into()).collect::<Vec<_>>(), d, r)
                }
                _ => panic!("the data does not fit the schema"),
            }
            .unwrap();
            column.close().unwrap();
        }
        group.close().unwrap();
    }
    writer.into_inner().unwrap()
}

fn geo(encoding: &str) -> WriterPropertiesBuilder {
    let text = format!(r#"{{"primary_column":"g","columns":{{"g":{{"encoding":"{encoding}"}}}}}}"#);
    WriterProperties::builder()
        .set_key_value_metadata(Some(vec![KeyValue::new("geo".into(), text)]))
}

fn towns(settings: WriterPropertiesBuilder) -> Vec<u8> {
    let leaves = [
        plain(Data::Bytes(vec![b"a".into(), b"b".into(), b"c".into()])),
        Leaf(Data::Int(vec![2, 4]), &[1, 0, 1], &[]),
        plain(Data::Int(vec![(1 << 53) + 1, 0, 3])),
    ];
    let schema = "required binary name (STRING); optional int64 lat; required int64 lon;";
    file(schema, settings, &[&leaves, &leaves])
}

#[test]
fn plain_columns_follow_the_rules_of_tables() {
    let new = WriterProperties::builder;
    let packed = |codec| new().set_compression(codec);
    let delta = |kind| new().set_dictionary_enabled(false).set_column_encoding("name".into(), kind);
    for settings in [
        new(),
        packed(Compression::SNAPPY),
        packed(Compression::GZIP(Default::default())),
        packed(Compression::ZSTD(Default::default())),
        packed(Compression::LZ4_RAW),
        delta(Encoding::DELTA_BYTE_ARRAY),
        delta(Encoding::DELTA_LENGTH_BYTE_ARRAY),
    ] {
        let bytes = towns(settings);
        let rows = points(bytes.clone()).unwrap();
        assert_eq!(rows.coords(), Coords::Int(&[[(1 << 53) + 1, 2], [3, 4]].repeat(2)));
        assert_eq!((rows.source(3).index, rows.source(3).name.as_deref()), (5, Some("c")));
        assert_eq!(rows.fields(4).unwrap(), ["b", "", "0"]);
        assert!(
            rows.notes().iter().any(|note| (note.kind, note.count) == (NoteKind::BlankRows, 2))
        );
        survives_damage(&bytes);
    }
    let mut options = ReadOptions::default();
    options.columns = vec!["lat".parse().unwrap(), "3".parse().unwrap()];
    let rows = read_points(Input::bytes("-", towns(new())), &options).unwrap();
    assert!(matches!(rows.coords(), Coords::Int([_, [4, 3], ..])));
    assert_eq!(features(towns(new())).unwrap().get(1).attributes()[1].1, Value::Int(4));
}

#[test]
fn a_long_file_streams_with_its_row_numbers() {
    let count = 40_000;
    let axis = |last| plain(Data::Float((1..count).map(f64::from).chain([last]).collect()));
    let write = |last| {
        let groups: [&[_]; 2] = [&[axis(0.0), axis(0.0)], &[axis(0.5), axis(last)]];
        file("required double x; required double y;", WriterProperties::builder(), &groups)
    };
    let stream = Stream::<2>::open(Input::bytes("-", write(1.0)), &ReadOptions::default()).unwrap();
    let mut next = 0;
    let summary = stream.map_chunks(
        2,
        |_| (),
        |chunk, ()| {
            assert!(chunk.len() < count as usize && chunk.source(0).index == next);
            next += chunk.len() as u64;
            Ok::<_, Error>(())
        },
    );
    assert_eq!((summary.unwrap().rows, next), (80_000, 80_000));
    let cause = points(write(f64::NAN)).unwrap_err().cause;
    assert_eq!(cause, "row 79999: y: NaN is not a finite number");
}

#[test]
fn wkb_in_its_dialects() {
    let little = |words: &[u32], numbers: &[f64]| {
        let words = words.iter().flat_map(|word| word.to_le_bytes());
        let numbers = numbers.iter().flat_map(|number| number.to_le_bytes());
        [1].into_iter().chain(words).chain(numbers).collect::<Vec<u8>>()
    };
    let write = |all| file("required binary g;", geo("WKB"), &[&[plain(Data::Bytes(all))]]);
    let bytes = write(vec![
        [&[0, 0, 0, 0, 1][..], &1_f64.to_be_bytes(), &2_f64.to_be_bytes()].concat(),
        little(&[1], &[f64::NAN; 2]),
        little(&[3002, 2], &[1.0, 2.0, 9.0, 9.0, 3.0, 4.0, 9.0, 9.0]),
        little(&[0xa000_0002, 4326, 2], &[1.0, 2.0, 9.0, 3.0, 4.0, 9.0]),
        [little(&[7, 1], &[]), little(&[3, 1, 3], &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0])].concat(),
    ]);
    let expected =
        "POINT (1 2) LINESTRING (1 2, 3 4) LINESTRING (1 2, 3 4) POLYGON ((0 0, 1 0, 0 1))";
    assert_eq!(shapes(features(bytes.clone()).unwrap()), of_wkt(expected));
    survives_damage(&bytes);
    let cause = |wkb| features(write(vec![wkb])).unwrap_err().cause;
    assert!(cause(little(&[2, u32::MAX], &[])).contains("announces more"));
    assert!(cause(little(&[7, 1], &[]).repeat(10_000)).contains("nest deeper"));
}

#[test]
fn native_polygons() {
    // A shell with a hole and a second polygon; a null; and one more polygon.
    let (defined, repeated) = (&[4, 4, 4, 4, 4, 0, 4], &[0, 3, 2, 3, 1, 0, 0]);
    let axis =
        |from: i32| Leaf(Data::Float((from..from + 6).map(f64::from).collect()), defined, repeated);
    let schema = "optional group g { repeated group a { repeated group b { repeated group c {
        required double x; required double y; } } } }";
    let bytes = file(schema, geo("multipolygon"), &[&[axis(0), axis(10)]]);
    let expected = "MULTIPOLYGON (((0 10, 1 11), (2 12, 3 13)), ((4 14))) POLYGON ((5 15))";
    assert_eq!(shapes(features(bytes.clone()).unwrap()), of_wkt(expected));
    survives_damage(&bytes);
}

#[test]
fn page_headers_that_claim_too_much_are_refused() {
    let bytes = towns(WriterProperties::builder().set_compression(Compression::SNAPPY));
    // In the first page's header: the size when unpacked, and the entries of its dictionary.
    for at in [7, 12] {
        assert_eq!(bytes[at - 1], 0x15);
        let mut claim = bytes.clone();
        claim.splice(at..=at, [0xfe, 0xff, 0xff, 0x7f]);
        let cause = points(claim).unwrap_err().cause;
        assert!(cause.contains("announces more data"), "{cause}");
    }
}

#[test]
fn native_nulls_and_empties_stay_apart() {
    // A null, an empty geometry, and two points of which the first is empty.
    let axis = |last| Leaf(Data::Float(vec![f64::NAN, last]), &[0, 1, 2, 2], &[0, 0, 0, 1]);
    let schema = "optional group g { repeated group a { required double x; required double y; } }
        required int64 n;";
    let leaves = [axis(1.0), axis(2.0), plain(Data::Int(vec![7, 8, 9]))];
    let mut options = ReadOptions::default();
    options.keep_empty = true;
    let input = Input::bytes("-", file(schema, geo("multipoint"), &[&leaves]));
    let all = planum_io::read_features(input, &options).unwrap();
    let expected = [None, Some("MULTIPOINT EMPTY"), Some("MULTIPOINT (EMPTY, (1.0 2))")];
    assert_eq!(all.column(), planum_io::parse_wkt(expected).unwrap().column());
    assert_eq!(all.get(1).attribute(&"N".parse().unwrap()), Some(Value::Int(8)));
}
