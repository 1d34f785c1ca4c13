//! A build without a format says which cargo feature would read it.

use planum_io::{Format, Input, ReadOptions, read_features};

#[test]
fn a_format_that_is_left_out_names_its_feature() {
    for (format, start, feature, is_built) in [
        (Format::Parquet, &b"PAR1\x15"[..], "`parquet`", cfg!(feature = "parquet")),
        (Format::Shapefile, b"\0\0\x27\x0a", "`shapefile`", cfg!(feature = "shapefile")),
        (Format::Arrow, b"ARROW1", "`arrow`", cfg!(feature = "arrow")),
        (Format::FlatGeobuf, b"fgb", "`flatgeobuf`", cfg!(feature = "flatgeobuf")),
        (Format::GeoPackage, b"SQLite", "`geopackage`", cfg!(feature = "geopackage")),
        (Format::Kml, b"<kml>", "`xml`", cfg!(feature = "xml")),
        (Format::Xlsx, b"PK\x03\x04", "`xlsx`", cfg!(feature = "xlsx")),
    ] {
        let mut options = ReadOptions::default();
        options.format = Some(format);
        let error = read_features(Input::bytes("t", start), &options).unwrap_err();
        assert_eq!(error.cause.contains(feature), !is_built, "{error}");
    }
}
