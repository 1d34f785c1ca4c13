use super::{features, of_wkt, points, shapes, zipped};
use planum_io::{Coords, Input, ReadOptions, read_points};
use std::io::Write;

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(bytes).unwrap();
    gzip.finish().unwrap()
}

#[test]
fn a_zip_gives_its_one_file() {
    let twin: (&str, &[u8]) = ("__MACOSX/._towns.csv", b"\0\x05\x16\x07");
    for members in [
        &[("a.txt", &b"1,2"[..])][..],
        &[("data/", b""), twin, ("._towns.csv", b"x"), ("data/towns.csv", b"x,y\n1,2\n")],
        &[("README.txt", b"Our towns"), ("towns.wkt.gz", &gzipped(b"POINT (1 2)"))],
    ] {
        assert_eq!(points(zipped(members)).unwrap().coords(), Coords::Int(&[[1, 2]]));
    }
}

#[test]
fn one_of_several_files_must_be_chosen() {
    let both = zipped(&[("a.csv", b"1,2"), ("b.csv", b"3,4")]);
    assert!(
        points(both.clone())
            .unwrap_err()
            .cause
            .contains("\"a.csv\", \"b.csv\"; choose one with --layer")
    );
    for layer in ["b", "b.csv", "2"] {
        let mut options = ReadOptions::default();
        options.layer = Some(layer.to_owned());
        assert_eq!(
            read_points(Input::bytes("-", both.clone()), &options).unwrap().coords(),
            Coords::Int(&[[3, 4]])
        );
    }
}

#[test]
fn a_kmz_gives_its_document_or_the_one_that_it_links_to() {
    let kml = b"<kml><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark></kml>";
    let link = b"<kml><NetworkLink/></kml>";
    for members in [
        [("doc.kml", &kml[..]), ("files/model.dae", b"<x/>")],
        [("doc.kml", link), ("layers/a.kml", kml)],
    ] {
        assert_eq!(shapes(features(zipped(&members)).unwrap()), of_wkt("POINT (1 2)"));
    }
}

#[test]
fn what_unpacks_past_the_limit_is_refused_with_the_option() {
    let text = "POINT (1 2)\n".repeat(10_000);
    for packed in [
        gzipped(text.as_bytes()),
        zipped(&[("a.wkt", text.as_bytes())]),
        gzipped(&[&b"x,y\n1,2\n"[..], &[b'\n'; 119_000]].concat()),
    ] {
        let read = |limit| {
            let mut options = ReadOptions::default();
            options.max_unpacked = Some(limit);
            read_points(Input::bytes("-", packed.clone()), &options)
        };
        assert!(read(120_000).is_ok());
        assert!(
            read(100_000)
                .unwrap_err()
                .cause
                .contains("limit of 100000 bytes; if it is meant to, raise --max-unpacked")
        );
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (start, name) in [
        (&b"<?xml version='1.0'?>\n<osm version='0.6'>"[..], "OpenStreetMap XML"),
        (b"<ogr:FeatureCollection xmlns:gml=\"http://www.opengis.net/gml\">", "GML"),
        (b"  0\nSECTION\n  2\nHEADER\n", "DXF"),
        (b"\x28\xb5\x2f\xfd....", "zstd"),
        (b"\x89HDF\r\n", "HDF5"),
        (&zipped(&[("content.xml", b"")]), "OpenDocument"),
    ] {
        let cause = points(start).unwrap_err().cause;
        assert!(cause.contains(name), "{cause}");
    }
}
