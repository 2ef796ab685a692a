//! Files that are cut short, unsupported, or lie about their size.

use crate::support::*;
use serde_json::json;

#[test]
fn a_bad_file_is_refused_with_its_name_the_place_and_the_cause() {
    let binary_stl = [b"solid".as_slice(), &[0; 75], &4_000_000_000_u32.to_le_bytes(), &[0; 50]].concat();
    let edited = |key: &str, value| gltf(|document| *document.pointer_mut(key).unwrap() = value).into_bytes();
    let instanced = gltf(|document| {
        document["scenes"] = json!([]);
        document["nodes"] = json!(vec![json!({"mesh": 0}); 200]);
        document["accessors"][0] = json!({"componentType": 5126, "count": 999_999, "type": "VEC3"});
    });
    let cases: [(&str, Vec<u8>, &[&str]); 24] = [
        ("a.fbx", b"x".into(), &["not supported"]),
        ("a.obj", b"".into(), &["empty"]),
        ("a.obj", b"<html>\n".into(), &["line 1", "no OBJ statement"]),
        ("a.obj", format!("{CUBE}f 1 2").into(), &["line 15", "cut short"]),
        ("a.obj", format!("{CUBE}f 1 2 9\n").into(), &["line 15", "index 9"]),
        ("a.obj", format!("{CUBE}f 1 2 -9\n").into(), &["line 15", "index -9"]),
        ("a.obj", b"v 0,5 0 0".into(), &["line 1", "\"0,5\" is not a number"]),
        ("a.stl", binary_stl, &["byte 80", "4000000000 triangles"]),
        ("a.stl", STL.replace("endsolid café\n", "").into(), &["line 8", "cut short"]),
        ("a.ply", PLY.replace("face 1", "face 4000000000").into(), &["line 8", "4000000000", "limit"]),
        ("a.ply", PLY.replace("vertex 4", "vertex 90000000").into(), &["line 11", "cut short"]),
        ("a.ply", PLY.replace("4 0 1 2 3", "4 0 1 2 4").into(), &["line 15", "index 4"]),
        ("a.glb", b"glTF\x02\0\0\0\xff\0\0\0".into(), &["byte 0", "cut short"]),
        (
            "a.gltf",
            gltf(|d| d["extensionsRequired"] = json!(["KHR_gaussian_splatting"])).into(),
            &["extensionsRequired", "KHR_gaussian_splatting"],
        ),
        ("a.gltf", br#"{"asset": {"version": "1.0"}, "meshes": {"a": {}}}"#.into(), &["glTF 1"]),
        ("a.gltf", br#"{"nodes": {"a": {"meshes": ["b"]}}, "scene": "c"}"#.into(), &["glTF 1"]),
        ("a.glb", b"glTF\x01\0\0\0\x14\0\0\0\0\0\0\0\0\0\0\0".into(), &["glTF 1"]),
        ("a.obj", format!("{CUBE}f 1 2\n# end\n\n").into(), &["line 15", "cut short"]),
        ("a.gltf", edited("/nodes", json!([{"children": [1]}, {"children": [0]}])), &["node 0", "cycle"]),
        ("a.gltf", edited("/accessors/0/count", json!(4)), &["accessor 0", "do not fit"]),
        ("a.gltf", edited("/accessors/0/count", json!(4_000_000_000_u64)), &["mesh 0", "limit"]),
        ("a.gltf", instanced.into(), &["mesh 0", "limit"]),
        ("a.gltf", edited("/buffers/0/uri", json!("../a.bin")), &["buffer 0", "own folder"]),
        ("a.gltf", format!("{{\"extras\":{}", "[".repeat(1000)).into(), &["byte 109", "nested"]),
    ];
    for (name, bytes, words) in cases {
        Folder::new().with(name, bytes).refuses(&format!("clip {name} --backend cpu"), &[words, &[name]].concat());
    }
}

#[test]
fn a_file_past_the_size_limit_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("a.stl")).unwrap().set_len(3 << 30).unwrap();
    folder.refuses("clip a.stl", &["a.stl", "limit of 2048 MiB"]);
    folder.refuses("batch a.stl", &["a.stl", "limit of 256 MiB"]);
}

#[test]
fn a_gltf_never_reaches_the_network() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    for scheme in ["http://", "//"] {
        let document = gltf(|document| {
            document["buffers"][0]["uri"] = format!("{scheme}{}/a.bin", listener.local_addr().unwrap()).into()
        });
        Folder::new().with("a.gltf", document).refuses("clip a.gltf --backend cpu", &["buffer 0", "never the network"]);
    }
    assert!(listener.accept().is_err());
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn no_damage_makes_a_reader_panic() {
    const WORDS: [&str; 9] = ["-1", "0", "7", "4294967295", "18446744073709551615", "1e39", "nan", "99999999", "0.5"];
    let folder = Folder::new()
        .with("a.obj", format!("{CUBE}vt 0 1\nf 1/1 4/1 2/1 7/1 3/1 8/1\nl 1 2\n"))
        .with("b.ply", PLY)
        .with("b.stl", STL)
        .with("a.gltf", gltf(|_| ()));
    folder.write("a.json", r#"{"positions": [[0,0,0,1],[2,0,0,1],[0,1,0,1]], "indices": [0,1,2], "topology": "polygon-list", "sizes": [3], "capacity": 1}"#);
    ["ply", "stl", "glb"]
        .iter()
        .for_each(|format| drop(folder.run(&format!("clip a.obj --backend cpu -o a.{format}"))));
    let (mut random, mut outcomes) = (fastrand::Rng::with_seed(1), [0; 2]);
    for name in ["a.obj", "a.ply", "b.ply", "a.stl", "b.stl", "a.gltf", "a.glb", "a.json"] {
        let intact = folder.bytes(name);
        for round in 0..120 {
            let mut bytes = intact.clone();
            let at = random.usize(..bytes.len());
            let digit = bytes[at..].iter().position(u8::is_ascii_digit).map_or(at, |ahead| at + ahead);
            match round % 6 {
                0 => bytes.truncate(at),
                1 => bytes[at] = random.u8(..),
                2 => drop(bytes.drain(at..(at + random.usize(..20)).min(intact.len()))),
                3 => bytes[digit] = random.u8(b'0'..=b'9'),
                _ => drop(bytes.splice(digit..=digit, WORDS[random.usize(..WORDS.len())].bytes())),
            }
            folder.write(&format!("x{name}"), &bytes);
            let line = if name == "a.json" {
                "batch xa.json".to_owned()
            } else {
                format!("clip x{name} --plane 1,1,1,-0.7 --cap --check -o out.glb")
            };
            let output = folder.command(&format!("{line} --backend cpu")).output().unwrap();
            let (code, message) = (output.status.code(), String::from_utf8_lossy(&output.stderr));
            assert!(
                code == Some(0) || (code == Some(1) && message.contains(name)),
                "{name}, round {round}: {code:?}: {message}"
            );
            outcomes[usize::from(code == Some(0))] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
