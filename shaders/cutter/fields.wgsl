// Reads a vertex apart from its position, as *fields*: runs of up to four words that are treated alike.

struct Field {
    offset: u32,
    word_count: u32,
    is_flat: bool,
    is_linear: bool,
    // The two fields of an origin are made from the corners, not blended from them.
    is_corners: bool,
    is_weights: bool,
    // The packing, which is 0 for plain floats: see `packing.wgsl`.
    packing: u32,
}

// `src/gpu/pipeline/fields.rs` packs a field into one word, with these parts above its offset.
const FIELD_COUNT_SHIFT = 12u;
const FIELD_FLAT = 1u << 16u;
const FIELD_LINEAR = 1u << 17u;
const FIELD_CORNERS = 1u << 18u;
const FIELD_WEIGHTS = 1u << 19u;
const FIELD_PACKING_SHIFT = 20u;

fn plain_field(word_count: u32, is_flat: bool, is_linear: bool) -> Field {
    return Field(0u, word_count, is_flat, is_linear, false, false, 0u);
}

fn load_field(index: u32) -> Field {
    let code = uniforms.fields[index / 4u][index % 4u];
    return Field(
        code & bits_below(FIELD_COUNT_SHIFT),
        (code % FIELD_FLAT) >> FIELD_COUNT_SHIFT,
        (code & FIELD_FLAT) != 0u,
        LINEAR_FIELDS && (code & FIELD_LINEAR) != 0u,
        ORIGINS && (code & FIELD_CORNERS) != 0u,
        ORIGINS && (code & FIELD_WEIGHTS) != 0u,
        select(0u, code >> FIELD_PACKING_SHIFT, PACKED_FIELDS),
    );
}

fn load_words(vertex: u32, field: Field) -> vec4u {
    return load_vertex_words(vertex_word(vertex) + field.offset, field.word_count);
}

// The bits of the floats that are blended for source corner k.
fn values_at(k: u32, words: vec4u, field: Field) -> vec4u {
    let weights = bitcast<vec4u>(vec4f(vec4u(0, 1, 2, 3) == vec4u(k)));
    return select(unpack(words, field.packing), weights, field.is_weights);
}

fn load_field_values(field: Field) -> Triple {
    var values = Triple();
    for (var k = 0u; k < no_unroll(3u); k++) {
        values = Triple(values.b, values.c, values_at(k, load_words(source.primitive.corners[k], field), field));
    }
    return values;
}

// The words of a field at a vertex. `blended` are its components if the vertex is new, and `corner` is NEW_VERTEX.
// Otherwise it is the source corner with that number.
fn field_words(field: Field, values: Triple, corner: u32, blended: vec4u) -> vec4u {
    // Every vertex of a piece that is cut has the flat words of the source's first.
    let copied = select(corner, 0u, field.is_flat & (piece.outcome != ACCEPTED));
    if (PACKED_FIELDS || ORIGINS) && copied != NEW_VERTEX {
        return load_words(source.primitive.corners[copied], field);
    }
    let made = select(pack(blended, field.packing), origin_corners(values), field.is_corners);
    return select(pick(copied, values), made, copied == NEW_VERTEX);
}

// A source vertex names itself in the first word of its origin.
fn origin_corners(words: Triple) -> vec4u {
    return vec4u(words.a.x, words.b.x, words.c.x, 0);
}
