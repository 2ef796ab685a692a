// Reads a vertex apart from its position, as *fields*: runs of up to four words that are treated alike.

struct Field {
    offset: u32,
    word_count: u32,
    is_flat: bool,
    is_linear: bool,
    is_unorm: bool,
}

// How `src/gpu/params.rs` packs a field into one word, above its offset.
const FIELD_COUNT_SHIFT = 12u;
const FIELD_FLAT = 65536u;
const FIELD_LINEAR = 131072u;
const FIELD_UNORM = 262144u;

fn load_field(index: u32) -> Field {
    let code = params.fields[index / 4u][index % 4u];
    return Field(
        code & bits_below(FIELD_COUNT_SHIFT),
        (code % FIELD_FLAT) >> FIELD_COUNT_SHIFT,
        (code & FIELD_FLAT) != 0u,
        LINEAR_FIELDS && (code & FIELD_LINEAR) != 0u,
        UNORM_FIELDS && (code & FIELD_UNORM) != 0u,
    );
}

// A short field repeats its last word.
fn load_words(vertex: u32, field: Field) -> vec4u {
    if MIRRORS_VERTICES {
        return load_mirrored(vertex, field.offset);
    }
    let at = vec4u(vertex_word(vertex) + field.offset) + min(vec4u(0, 1, 2, 3), vec4u(field.word_count - 1u));
    return vec4u(vertices[at.x], vertices[at.y], vertices[at.z], vertices[at.w]);
}

// The bytes of a colour become 0 to 255, which is exact.
fn decode(words: vec4u, field: Field) -> vec4f {
    return select(bitcast<vec4f>(words), vec4f((vec4u(words.x) >> vec4u(0, 8, 16, 24)) & vec4u(255)), field.is_unorm);
}

fn encode(value: vec4f, field: Field) -> vec4u {
    let bytes = vec4u(clamp(value, vec4f(0), vec4f(255)) + 0.5) << vec4u(0, 8, 16, 24);
    return select(bitcast<vec4u>(value), vec4u(bytes.x | bytes.y | bytes.z | bytes.w), field.is_unorm);
}
