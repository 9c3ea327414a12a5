/* Which of a family's rows stand, in what the command line can't easily vary. */
#include "ingest/tickets/identity.h"
#include "tests/check.h"

/* From 10 until 20, in the export of that number. */
static TicketVersion version(const char *id, ImportId import) {
    return (TicketVersion){.ticket = {.row = import,
                                      .import = import,
                                      .span = {10, 20},
                                      .updated = INSTANT_DAWN,
                                      .id = id,
                                      .type = "",
                                      .cause = "",
                                      .severity = "",
                                      .cell = "",
                                      .excuse = "",
                                      .details = "",
                                      .depth = NAN},
                           .export = {100 * import, import, import}};
}

/* A letter for each, in either order: it Stands, is Replaced, or is the same as anOther. */
static void assert_judged(TicketVersion first, TicketVersion second, const char *expected) {
    for (size_t turn = 0; turn < 2; turn++) {
        const TicketVersion rows[] = {turn == 0 ? first : second, turn == 0 ? second : first};
        Standing standings[2];
        ticket_identity_judge(rows, 2, standings);
        char found[3] = "";
        for (size_t i = 0; i < 2; i++) {
            found[i ^ turn] = "RSO"[standings[i].same_as != NULL ? 2 : standings[i].stands];
        }
        assert_string_equal(found, expected);
    }
}

static const char *const IDS[] = {"T1", ""};

TEST(a_row_that_differs_in_any_field_is_a_new_version) {
    for (size_t i = 0; i < G_N_ELEMENTS(IDS); i++) {
        const TicketVersion old = version(IDS[i], 1);
        const TicketVersion same = version(IDS[i], 2);
        TicketVersion changed[] = {same, same, same, same, same};
        changed[0].ticket.depth = 0;
        changed[1].ticket.excuse = "storm";
        changed[2].ticket.details = "{}";
        changed[3].ticket.is_planned = true;
        changed[4].ticket.is_filtered = true;
        assert_judged(old, same, "OS");
        for (size_t k = 0; k < G_N_ELEMENTS(changed); k++) {
            assert_judged(old, changed[k], "RS");
        }
    }
}

TEST(another_cell_or_a_pause_is_another_piece) {
    for (size_t i = 0; i < G_N_ELEMENTS(IDS); i++) {
        for (ImportId import = 1; import <= 2; import++) {
            TicketVersion changed[] = {version(IDS[i], import), version(IDS[i], import)};
            changed[0].ticket.cell = "X";
            changed[1].ticket.is_paused = true;
            assert_judged(version(IDS[i], 1), changed[0], "SS");
            assert_judged(version(IDS[i], 1), changed[1], "SS");
        }
    }
}

TEST(an_id_is_used_again_only_after_its_row_ended_and_was_last_updated) {
    static const struct {
        Instant end, updated;
        const char *expected;
    } CASES[] = {{20, 25, "SS"}, {20, 1000, "RS"}, {1001, 25, "RS"}, {INSTANT_FOREVER, 25, "RS"}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        TicketVersion old = version("T1", 2);
        TicketVersion new = version("T1", 1);
        old.ticket.span.end = CASES[i].end;
        old.ticket.updated = CASES[i].updated;
        new.ticket.span = (Span){1000, 1100};
        new.ticket.updated = 1200;
        assert_judged(old, new, CASES[i].expected);
    }
}

TEST(only_an_open_row_leaves_its_site) {
    TicketVersion at_first = version("T1", 2);
    TicketVersion moved = version("T1", 3);
    moved.ticket.site = 1;
    assert_judged(at_first, moved, "SS");
    at_first.ticket.span.end = INSTANT_FOREVER;
    assert_judged(at_first, moved, "RS");
    moved.export.reach = 10;
    assert_judged(at_first, moved, "SS");
    moved.ticket.span.end = at_first.export.reach + 1;
    assert_judged(at_first, moved, "RS");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_row_that_differs_in_any_field_is_a_new_version),
        cmocka_unit_test(another_cell_or_a_pause_is_another_piece),
        cmocka_unit_test(an_id_is_used_again_only_after_its_row_ended_and_was_last_updated),
        cmocka_unit_test(only_an_open_row_leaves_its_site),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
