use super::{features, of_wkt, shapes};
use planum_io::{Geometry, OutputFeature, OutputFormat, Value, write_features};

const TYPED: [OutputFormat; 2] = [OutputFormat::Parquet, OutputFormat::GeoPackage];

#[test]
fn typed_formats_give_back_what_was_written() {
    const SHAPES: &str = "POINT (0.1 1e-300) POLYGON ((0 0, 4 0, 0 3, 0 0)) GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (0 0, 1 1))";
    let values = [
        Value::Bool(true),
        Value::Int(i64::MAX),
        Value::Float(2.0),
        Value::Text("007".into()),
        Value::Text("2020-01-02".into()),
        Value::Time("1969-12-31".into()),
        Value::Time("2020-01-02T03:04:05".into()),
        Value::Time("2020-01-02T03:04:05.250Z".into()),
    ];
    let mut written: Vec<_> = of_wkt(SHAPES).into_iter().map(OutputFeature::new).collect();
    for (row, feature) in written.iter_mut().enumerate() {
        let own = values.iter().map(|value| if row == 1 { Value::Null } else { value.clone() });
        feature.attributes = ('a'..).map(String::from).zip(own).collect();
        feature.id = Some(Value::Int(10 * row as i64));
    }
    for format in TYPED {
        let mut file = Vec::new();
        write_features(&mut file, format, &written).unwrap();
        let read = features(file.clone()).unwrap();
        for (feature, own) in read.iter().zip(&written) {
            let mut values = feature.values();
            let id = feature.id().or_else(|| values.pop().map(|(_, id)| id));
            assert_eq!((&values, &id), (&own.attributes, &own.id), "{format:?}");
        }
        assert_eq!(read.get(0).attributes()[5].1, Value::Text("1969-12-31".into()));
        assert_eq!(shapes(read), of_wkt(SHAPES));
        assert!(features(&file[..file.len() / 2]).is_err());
    }
}

#[test]
fn a_whole_number_is_not_rounded_to_fit() {
    for format in TYPED {
        let far = OutputFeature::new(Geometry::point([(1_i64 << 53) + 1, 0]));
        let error = write_features(&mut Vec::new(), format, &[far]).unwrap_err();
        assert!(error.to_string().contains("would round 9007199254740993"));
    }
}
