//! Reads the PLY files that the command writes, with none of its code.

use std::collections::HashMap;

/// The numbers of each property.
pub type Record = HashMap<String, Vec<f64>>;

pub struct Ply {
    pub textures: Vec<String>,
    pub elements: HashMap<String, Vec<Record>>,
}

impl Ply {
    pub fn new(bytes: &[u8]) -> Self {
        let end = bytes.windows(11).position(|window| window == b"end_header\n").unwrap();
        let (header, mut body) = (std::str::from_utf8(&bytes[..end]).unwrap(), &bytes[end + 11..]);
        let mut next = |kind: &str| match kind {
            "uchar" => f64::from(body.split_off(..1).unwrap()[0]),
            "int" => bytemuck::pod_read_unaligned::<i32>(body.split_off(..4).unwrap()).into(),
            _ => bytemuck::pod_read_unaligned::<f32>(body.split_off(..4).unwrap()).into(),
        };
        let mut elements = HashMap::new();
        for element in header.split("element ").skip(1) {
            let lines: Vec<Vec<&str>> = element.lines().map(|line| line.split(' ').collect()).collect();
            let mut property = |words: &Vec<&str>| {
                let count = if words[1] == "list" { next(words[2]) as usize } else { 1 };
                (words[words.len() - 1].to_owned(), (0..count).map(|_| next(words[words.len() - 2])).collect())
            };
            let records = (0..lines[0][1].parse().unwrap()).map(|_| lines[1..].iter().map(&mut property).collect());
            elements.insert(lines[0][0].to_owned(), records.collect());
        }
        let textures = header.lines().filter_map(|line| line.strip_prefix("comment TextureFile "));
        Self { textures: textures.map(str::to_owned).collect(), elements }
    }
}

/// The values of some properties, or nothing if the record lacks them.
pub fn values(record: &Record, names: &str) -> Vec<f64> {
    names.split(' ').filter_map(|name| record.get(name)).flatten().copied().collect()
}
