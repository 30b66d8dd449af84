#include "client/game/chat.h"
#include "tests/support/test.h"

static Chat chat;

static const char *press(UiEventType type)
{
    return chat_handle(&chat, &(UiEvent){.type = type});
}

TEST(only_the_newest_lines_are_kept_and_a_repeated_refusal_is_one_line)
{
    chat_add(&chat, CHAT_TROUBLE, 1, "too far");
    chat_add(&chat, CHAT_TROUBLE, 2, "too far");
    ck_assert(chat.count == 1 && chat.entries[0].time == 2);
    for (int i = 0; i < 2 * CHAT_KEPT; i++)
        chat_add_said(&chat, "builder", "%s again", i);
    ck_assert_int_eq(chat.count, CHAT_KEPT);
    ck_assert_str_eq(chat.entries[0].text, "builder: %s again");
    chat_free(&chat);
}

TEST(a_thousand_arrivals_take_a_few_lines_and_the_next_minute_has_names_again)
{
    chat_add_said(&chat, "mason", "hello", 100);
    for (int i = 0; i < 1000; i++) {
        ck_assert(
            chat_add_presence(&chat, i < 900 ? "marta joined" : "marta left", 100 + i / 20.0));
        if (i == 499)
            ck_assert_str_eq(chat.entries[0].text, "497 more joined");
        if (i == 500)
            chat_add_said(&chat, "mason", "how crowded", 125);
    }
    ck_assert_int_eq(chat.count, 6);
    ck_assert_str_eq(chat.entries[0].text, "mason: how crowded");
    ck_assert_str_eq(chat.entries[1].text, "897 more joined, and 100 left");
    ck_assert_str_eq(chat.entries[2].text, "marta joined");
    ck_assert_str_eq(chat.entries[5].text, "mason: hello");

    ck_assert(!chat_add_presence(&chat, "the server has no room left", 160));
    ck_assert(chat_add_presence(&chat, "mason left", 160));
    ck_assert_str_eq(chat.entries[0].text, "mason left");
    chat_free(&chat);
}

TEST(new_lines_do_not_move_those_that_the_player_has_scrolled_back_to)
{
    for (int i = 0; i < 10; i++)
        chat_add(&chat, CHAT_NOTICE, i, "line %d", i);
    press(UI_SCROLL_UP);
    const char *read = chat.entries[chat.scroll].text;
    chat_add_said(&chat, "mason", "hello", 10);
    ck_assert_str_eq(chat.entries[chat.scroll].text, read);
    chat_free(&chat);
}

TEST(up_recalls_what_was_sent_and_a_blank_line_is_not_sent)
{
    chat_start_typing(&chat, "/who");
    ck_assert_str_eq(press(UI_ACCEPT), "/who");
    chat_start_typing(&chat, "  ");
    ck_assert_ptr_null(press(UI_ACCEPT));
    press(UI_UP);
    press(UI_UP);
    ck_assert_str_eq(chat.editor.text, "/who");
    press(UI_DOWN);
    ck_assert_str_eq(chat.editor.text, "");
}

static void press_tab(const char *before_caret)
{
    Vocabulary vocabulary = {.players = (const char *[]){"mason", "marta"}, .player_count = 2};
    Completion completion = completion_find(&vocabulary, before_caret);
    chat_complete(&chat, &completion);
}

TEST(tab_completes_the_word_at_the_caret_and_shows_the_choices_until_the_next_key)
{
    chat_start_typing(&chat, "привет m!");
    press(UI_LEFT);
    press_tab("привет m");
    press(UI_IDLE);
    ck_assert_str_eq(chat.editor.text, "привет ma!");
    ck_assert(strstr(chat.choices, "mason") && strstr(chat.choices, "marta"));
    chat_handle(&chat, &(UiEvent){.type = UI_TYPE, .text = "s"});
    ck_assert_str_eq(chat.choices, "");
    press_tab("привет mas");
    ck_assert_str_eq(chat.editor.text, "привет mason !");
}
