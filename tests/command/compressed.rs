//! Draco and meshopt streams, whole and damaged.

use crate::glb::*;
use crate::support::*;
use base64::Engine;
use optimesh::{indexcodec, vertexcodec, vertexfilter};
use serde_json::{Value, json};

/// The stream that an encoder writes. It returns the length.
fn encoded(encode: impl FnOnce(&mut [u8]) -> usize) -> Vec<u8> {
    let mut stream = vec![0; 4096];
    let length = encode(&mut stream);
    stream[..length].to_vec()
}

/// The cube, with both of its views compressed, and a fallback file that is not there.
fn with_meshopt(extension: &str, index_mode: &str) -> Value {
    let mut document = cube_in(json!([{"mesh": 0}]));
    let mut filtered = [0; 24];
    vertexfilter::encode_filter_exp(&mut filtered, 12, 12, &CORNERS, vertexfilter::ExpMode::Separate);
    let streams = [
        (
            encoded(|stream| vertexcodec::encode_vertex_buffer(stream, bytemuck::cast_slice(&filtered), 8, 12)),
            json!({"mode": "ATTRIBUTES", "filter": "EXPONENTIAL", "byteStride": 12, "count": 8}),
        ),
        (
            encoded(|stream| match index_mode {
                "TRIANGLES" => indexcodec::encode_index_buffer(stream, &INDICES),
                _ => indexcodec::encode_index_sequence(stream, &INDICES),
            }),
            json!({"mode": index_mode, "byteStride": 4, "count": 36}),
        ),
    ];
    for (view, (bytes, mut stream)) in streams.into_iter().enumerate() {
        document["buffers"][view]["uri"] = "absent.bin".into();
        document["buffers"][view]["extensions"] = json!({extension: {"fallback": true}});
        stream["buffer"] =
            push(&mut document["buffers"], json!({"byteLength": bytes.len(), "uri": data_uri(&bytes)})).into();
        stream["byteLength"] = bytes.len().into();
        document["bufferViews"][view]["extensions"] = json!({extension: stream});
    }
    document["extensionsRequired"] = json!([extension]);
    document
}

fn with_draco() -> Value {
    serde_json::from_str(include_str!("../cases/sections/draco.gltf")).unwrap()
}

#[test]
fn compressed_files_are_cut_and_written_plain() {
    for document in [
        with_meshopt("EXT_meshopt_compression", "TRIANGLES"),
        with_meshopt("KHR_meshopt_compression", "INDICES"),
        with_draco(),
    ] {
        let folder = Folder::new().with("a.gltf", document.to_string());
        assert_eq!(
            folder.json("clip a.gltf --plane=0,0,-1,1 --cap --backend cpu --json -o out.glb")["notes"],
            json!([])
        );
        let glb = Glb::new(&folder.bytes("out.glb"));
        assert_near(volume(&glb.triangles()), 4.0, 1e-6, "half of the cube");
        assert!(glb.list("extensionsUsed").is_empty() && glb.list("extensionsRequired").is_empty());
    }
}

#[test]
fn the_limits_hold_for_the_decoded_size() {
    let meshopt = |key: &str, view: usize, value: u64| {
        let mut document = with_meshopt("EXT_meshopt_compression", "TRIANGLES");
        document["bufferViews"][view]["extensions"]["EXT_meshopt_compression"][key] = value.into();
        document
    };
    let draco = |count: u64| {
        let mut document = with_draco();
        document["accessors"][1]["count"] = count.into();
        document
    };
    for (document, words) in [
        (meshopt("count", 0, 1 << 30), "past the limit of 2048 MiB"),
        (meshopt("count", 0, 1 << 27), "damaged"),
        (meshopt("count", 1, 37), "cannot have 37 elements"),
        (meshopt("byteStride", 0, 13), "of 13 bytes"),
        (meshopt("byteStride", 1, 0), "of 0 bytes"),
        (draco(3 << 30), "past the limit"),
        (draco(3), "larger than its accessors say"),
    ] {
        Folder::new().with("a.gltf", document.to_string()).refuses("clip a.gltf --backend cpu", &[words]);
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_damaged_stream_is_an_error_and_never_a_panic() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(15));
    let meshopt = with_meshopt("EXT_meshopt_compression", "TRIANGLES");
    for (mut document, buffer) in [(with_draco(), 0), (meshopt.clone(), 2), (meshopt, 3)] {
        let uri = document["buffers"][buffer]["uri"].as_str().unwrap();
        let intact = base64::engine::general_purpose::STANDARD.decode(uri.split_once(',').unwrap().1).unwrap();
        let mut refused = 0;
        for round in 0..200 {
            let mut bytes = intact.clone();
            for _ in 0..1 + round % 4 {
                bytes[random.usize(..intact.len())] = random.u8(..);
            }
            document["buffers"][buffer]["uri"] = data_uri(&bytes).into();
            folder.write("a.gltf", document.to_string());
            let output = folder.command("clip a.gltf --backend cpu --plane=0,0,-1,1 --cap").output().unwrap();
            assert!(
                matches!(output.status.code(), Some(0 | 1)),
                "{bytes:?}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
            refused += usize::from(!output.status.success());
        }
        assert!(refused > 20, "{refused}");
    }
}
