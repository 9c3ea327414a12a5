/* Fitted parameters stand in for options that are not typed. */
#include "cli/model/model.h"
#include "report/answer/render.h"
#include "tests/check.h"

static double figure_of(const char *name, const char *arguments, Fits fits, const char *key) {
    const Model *model = model_find(name);
    g_auto(GStrv) words = g_strsplit(arguments, " ", 0);
    g_auto(GStrv) operands = NULL;
    g_autoptr(Options) options = options_new();
    assert_true(options_parse(words, model->command.uses, options, &operands, NULL));
    g_autoptr(ModelAnswer) answer =
        model_evaluate(model, options, (ModelContext){.fits = fits}, NULL);
    assert_case(answer != NULL, arguments);
    json_t *json = answer_json(answer);
    const double value = json_number_value(json_object_get(json, key));
    json_decref(json);
    return value;
}

TEST(the_subject_fills_what_is_not_typed) {
    const Fitted site = {.mtbf_hours = 90, .mttr_hours = 10, .mean = 50, .mean_depth = 1};
    const Fits fits = {.subject = &site};
    assert_close(figure_of("loss", "", fits, "loss"), 5, 1e-12);
    assert_close(figure_of("loss", "--mttr 30", fits, "loss"), 12.5, 1e-12);
    assert_close(figure_of("redundancy", "--n 3 --k 1", fits, "mttf_hours"), 30, 1e-12);
    assert_close(figure_of("stress", "", fits, "mttf_hours"), 90, 1e-8);
}

TEST(components_are_found_by_name) {
    Fitted north = {.mtbf_hours = 90, .mttr_hours = 10, .mean_depth = 1};
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_insert(by_name, "north", &north);
    const Fits fits = {.by_name = by_name};
    assert_close(figure_of("blocks", "--paths North,b --mtbf 1 --mttr 1", fits, "availability"),
                 0.45, 1e-12);
    assert_close(figure_of("blocks", "--system north --component north=3/1", fits, "availability"),
                 0.75, 1e-12);
}

TEST(a_profile_wins_over_the_mtbf_under_stress) {
    WeekProfile profile;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        profile.hours[hour] = 3;
    }
    const Fitted site = {.mtbf_hours = 90, .profile = &profile, .base = 0.002, .slope = 0.001};
    assert_close(figure_of("stress", "", (Fits){.subject = &site}, "mttf_hours"), 200, 1e-7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_subject_fills_what_is_not_typed),
        cmocka_unit_test(components_are_found_by_name),
        cmocka_unit_test(a_profile_wins_over_the_mtbf_under_stress),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
