//! Running the binary, and reading what it writes with none of its own code.

use glam::DVec3;
use serde_json::Value;
use std::collections::HashMap;
use std::path::PathBuf;
use std::process::{Command, Output};

pub const BACKENDS: [&str; 2] = ["gpu", "cpu"];

pub const CUBE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv 0 0 1\nv 1 0 1\nv 0 1 1\nv 1 1 1\n\
                        f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n";

/// A folder to run in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wgpu-clip"));
        command.current_dir(self.0.path()).args(line.split(' ').filter(|word| !word.is_empty()));
        command
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> String {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let stdout = String::from_utf8(stdout).unwrap();
        assert!(status.success(), "{line}: {stdout}{}", String::from_utf8_lossy(&stderr));
        self.keep_for_the_validators(line);
        stdout
    }

    /// Copies each GLB and DXF that a command wrote to the folder `WGPU_CLIP_KEEP_FILES`, if that is set.
    fn keep_for_the_validators(&self, line: &str) {
        let Some(kept) = std::env::var_os("WGPU_CLIP_KEEP_FILES") else { return };
        let words: Vec<&str> = line.split(' ').collect();
        for pair in words.windows(2).filter(|pair| ["-o", "--rest", "--outline"].contains(&pair[0])) {
            let Some(suffix) = [".glb", ".dxf"].into_iter().find(|suffix| pair[1].ends_with(suffix)) else { continue };
            let prefix = format!("{}-", words[1].replace('/', "-"));
            let copy = tempfile::Builder::new().prefix(&prefix).suffix(suffix).tempfile_in(&kept).unwrap();
            std::fs::copy(self.path(pair[1]), copy.keep().unwrap().1).unwrap();
        }
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line)).unwrap()
    }

    /// The report on a file that nothing cuts.
    #[track_caller]
    pub fn load(&self, name: &str) -> Value {
        self.json(&format!("clip {name} --backend cpu --json"))
    }

    #[track_caller]
    pub fn refuses(&self, line: &str, words: &[&str]) {
        assert_refused(&mut self.command(line), words);
    }
}

/// A folder with one of the files in `tests/cases/sections`.
pub fn with_case(name: &str) -> Folder {
    let path = format!("{}/tests/cases/sections/{name}", env!("CARGO_MANIFEST_DIR"));
    Folder::new().with(name, std::fs::read(path).unwrap())
}

/// A folder with all the files in `tests/cases/files`.
pub fn with_file_cases() -> Folder {
    let entries =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/files")).unwrap().map(Result::unwrap);
    entries.fold(Folder::new(), |folder, entry| {
        folder.with(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap())
    })
}

#[track_caller]
pub fn assert_noted(report: &Value, words: &str) {
    assert!(report["notes"].to_string().contains(words), "{} should mention {words:?}", report["notes"]);
}

#[track_caller]
pub fn assert_refused(command: &mut Command, words: &[&str]) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(matches!(output.status.code(), Some(1 | 2)), "{command:?}: {:?}: {message}", output.status);
    assert!(words.iter().all(|word| message.contains(word)), "{command:?}: {message:?} should mention {words:?}");
}

pub fn numbers(value: &Value) -> Vec<f64> {
    value
        .as_array()
        .map_or_else(|| value.as_f64().into_iter().collect(), |items| items.iter().flat_map(numbers).collect())
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64, what: &str) {
    assert!((found - expected).abs() <= tolerance * expected.abs().max(0.1), "{what}: {found}, not {expected}");
}

pub struct Obj {
    /// For each face corner: its position, UV and normal, where it has them.
    pub corners: Vec<[Vec<f64>; 3]>,
    pub area: f64,
    pub volume: f64,
    /// By the file's own indices.
    pub open_edges: usize,
    /// Edges with more than two faces.
    pub crowded_edges: usize,
}

pub fn parse_obj(text: &str) -> Obj {
    let rows = |keyword: &'static str| {
        text.lines().filter_map(move |line| line.strip_prefix(keyword)).map(|rest| rest.split(' '))
    };
    let lists = ["v ", "vt ", "vn "].map(|keyword| {
        rows(keyword).map(|row| row.map(|n| f64::from(n.parse::<f32>().unwrap())).collect()).collect::<Vec<Vec<f64>>>()
    });
    let ids: Vec<Vec<Option<usize>>> =
        rows("f ").flatten().map(|word| word.split('/').map(|n| n.parse().ok()).collect()).collect();
    let corner = |ids: &Vec<Option<usize>>| {
        [0, 1, 2].map(|k| ids.get(k).copied().flatten().map_or(Vec::new(), |i| lists[k][i - 1].clone()))
    };
    let mut obj =
        Obj { corners: ids.iter().map(corner).collect(), area: 0.0, volume: 0.0, open_edges: 0, crowded_edges: 0 };
    let mut edges: HashMap<_, (i32, i32)> = HashMap::new();
    for (face, ids) in obj.corners.chunks(3).zip(ids.chunks(3)) {
        let [a, b, c] = [0, 1, 2].map(|k| DVec3::from_slice(&face[k][0]));
        (obj.area, obj.volume) = (obj.area + (b - a).cross(c - a).length() / 2.0, obj.volume + a.dot(b.cross(c)) / 6.0);
        for (from, to) in (0..3).map(|k| (ids[k][0], ids[(k + 1) % 3][0])) {
            let (balance, uses) = edges.entry((from.min(to), from.max(to))).or_default();
            (*balance, *uses) = (*balance + from.cmp(&to) as i32, *uses + 1);
        }
    }
    obj.open_edges = edges.values().filter(|edge| edge.0 != 0).count();
    obj.crowded_edges = edges.values().filter(|edge| edge.1 > 2).count();
    obj
}

/// The triangles of an OBJ, with all the digits that it has.
pub fn precise_triangles(text: &str) -> Vec<[DVec3; 3]> {
    let rows = |keyword: &'static str| text.lines().filter_map(move |line| line.strip_prefix(keyword));
    let position = |row: &str| DVec3::from_slice(&row.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<f64>>());
    let positions: Vec<DVec3> = rows("v ").map(position).collect();
    let corner = |word: &str| positions[word.split('/').next().unwrap().parse::<usize>().unwrap() - 1];
    rows("f ").map(|row| row.split(' ').map(corner).collect::<Vec<_>>().try_into().unwrap()).collect()
}

/// Copies of a text, each as another program would save it.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |mark: &str, bytes: fn(u16) -> [u8; 2]| format!("{mark}{text}").encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.trim_end().as_bytes().to_vec(),
        text.chars().map(|c| c as u8).collect(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ]
}

/// One triangle, with its positions in a data URI. `change` edits the document first.
pub fn gltf(change: impl FnOnce(&mut Value)) -> String {
    use base64::Engine;
    let data = base64::engine::general_purpose::STANDARD
        .encode(bytemuck::cast_slice::<f32, u8>(&[0., 0., 0., 1., 0., 0., 0., 1., 0.]));
    let mut document = serde_json::json!({
        "asset": {"version": "2.0", "copyright": "café"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"byteLength": 36, "uri": format!("data:application/octet-stream;base64,{data}")}],
    });
    change(&mut document);
    serde_json::to_string_pretty(&document).unwrap()
}

pub const PLY: &str = "ply\nformat ascii 1.0\ncomment café\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n\
                       element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3\n";

pub const STL: &str = "solid café\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid café\n";
