//! Rules of the language that the cases leave out. Both assemblers are held to each, if they can be.

use elliott903::sir::{self, Dialect, Options};
use elliott903::source::Source;
use elliott903::word::Address;

use crate::sir::on_the_903::both;
use crate::sir::{Words, on_the_host, order, plain};

const fn minus(size: u32) -> u32 {
    (1 << 18) - size
}

fn acd(text: &str) -> Words {
    let mut options = Options::default();
    options.dialect = Dialect::Acd;
    plain(
        sir::assemble(&[Source::new("acd", text)], &options)
            .unwrap()
            .words(),
    )
}

fn host(text: &str) -> Words {
    plain(on_the_host(text).unwrap().words())
}

#[test]
fn scaled_numbers_reach_the_edges_of_a_word() {
    let numbers = [
        ("-1.0", minus(131_072)),
        ("-.5/1", minus(131_072)),
        ("+999999/-20", 124_999),
        ("+999999/-36", 1),
        ("+999999/-37", 0),
        ("+131071.9/-17", 131_071),
        ("+.000008/16", 65_536),
        ("+0/9999", 0),
        ("+1/-9999", 0),
        ("+.25/+1", 65_536),
    ];
    for (text, word) in numbers {
        assert_eq!(both(text), [(32, word)].into(), "{text}");
    }
}

#[test]
fn small_letters_and_stray_codes_are_read_as_their_counterparts() {
    let plain = both("[A]\nA 4 A\n\\@[\\\n^50\n+1");
    assert_eq!(both("{a}\na\x0c4\t\x07A\x7f\r\n|`{|\n~5\x000\n+1"), plain);
}

#[test]
fn a_line_may_have_119_characters() {
    assert_eq!(both(&format!("{:>119}", "+7")), [(32, 7)].into());
}

#[test]
fn a_tape_may_end_inside_a_comment_a_list_or_an_instruction() {
    let words = both("(A\n\x14\nB) [X\n\x14Y] X 4\n\x14\x14\nY Y +1");
    assert_eq!(words, [(32, order(4, 33)), (33, 1)].into());
}

#[test]
fn a_later_program_may_locate_a_global_even_before_its_first_block() {
    let words = both("[A B] 8 A+1 B +0 % A 8 B %");
    assert_eq!(
        words,
        [(32, order(8, 35)), (33, 0), (34, order(8, 33))].into()
    );
}

#[test]
fn a_local_before_the_first_block_is_not_a_later_global() {
    let words = both("8 A A +0 [A] A 8 A");
    assert_eq!(
        words,
        [(32, order(8, 33)), (33, 0), (34, order(8, 34))].into()
    );
}

#[test]
fn a_sub_global_gives_way_to_a_global_after_its_program() {
    let words = both("[\"A] A 8 A % [A] 8 A A +0 % [A] 8 A");
    let expected = [
        (32, order(8, 32)),
        (33, order(8, 34)),
        (34, 0),
        (35, order(8, 34)),
    ];
    assert_eq!(words, expected.into());
}

#[test]
fn names_stay_out_of_scope_however_many_blocks_follow() {
    let words = both(&format!(
        "*0 [G] G X +0 {} [G] 8 G",
        "[] X G 8 X\n".repeat(70)
    ));
    assert!((33..103).all(|at| words[&at] == order(8, at.into())));
    assert_eq!(words[&103], order(8, 32));
}

#[test]
fn sums_wrap_within_the_address() {
    let words = both("^0 X ^100 /4 X-1 4 X+16390 4 ;+8191");
    let expected = [
        (100, 1 << 17 | order(4, 8191)),
        (101, order(4, 6)),
        (102, order(4, 101)),
    ];
    assert_eq!(words, expected.into());
}

#[test]
fn a_replaced_instruction_keeps_its_literal_but_not_its_address() {
    let words = both("4 +7 8 LATER ^32 +1 +2 LATER");
    assert_eq!(words, [(32, 1), (33, 2), (34, 7)].into());
}

#[test]
fn options_move_the_counter_according_to_the_dialect() {
    for (options, elliott, in_acd) in [(19, 32, 8), (16, 8, 8), (3, 500, 500), (10, 500, 8192)] {
        let text = format!("^500 *{options} +1");
        assert_eq!(both(&text), [(elliott, 1)].into(), "{text}");
        assert_eq!(acd(&text), [(in_acd, 1)].into(), "{text}");
    }
    assert_eq!(host("*24 +1"), [(8192, 1)].into());
}

#[test]
fn the_acd_dialect_has_its_own_origin_groups_and_end() {
    let text = "#_\\^ % +2";
    assert_eq!(both(text), [(32, 0o01_74_01), (33, 2)].into());
    assert_eq!(acd(&format!("{text}\nnot SIR!")), [(8, 0o77_03_01)].into());
}

#[test]
fn each_new_lower_literal_turns_the_upper_pool() {
    let words = host("^8192 4 +1 4 +2 4 +3 ^100 4 +9 4 +9");
    let pool = [8195, 8196, 8197].map(|address| words[&address]);
    assert_eq!(pool, [2, 3, 1]);
    assert_eq!(words[&8192], order(4, 5));
    assert_eq!(words[&102], 9);
}

#[test]
fn obeyed_instructions_keep_a_q_and_b() {
    let words = host("X +3 Y +5 Z +0\n'0 X@ '/4 X-2@ '12 X@ '3 Z@ '14 17@ '5 ;+3@");
    assert_eq!(words, [(32, 3), (33, 5), (34, 15), (38, 15)].into());
}

#[test]
fn an_obeyed_count_survives_the_filling_in_of_an_address() {
    let words = host("X 4 LATER Y 4 +7 '10 X@ '10 Y@ LATER");
    assert_eq!(
        words,
        [(32, order(4, 35)), (33, order(4, 35)), (34, 7)].into()
    );
}

#[test]
fn an_obeyed_jump_names_the_entry() {
    let assembly = on_the_host("+0 GO 8 GO '8 GO@").unwrap();
    assert_eq!(assembly.entry(), Some(Address::new(33)));
}

#[test]
fn the_print_out_is_laid_out_as_elliotts() {
    let text = "[TOTAL \"PART] TOTAL +0 PART 4 +5 AGAINST *2 [] HIDDEN >3";
    both(text);
    let expected =
        "\nTOTAL      32 G\nPART       33 S\nAGAINS     34\nFIRST LAST NEXT\n  32    37   38\n";
    assert_eq!(on_the_host(text).unwrap().printout(), expected);
}
