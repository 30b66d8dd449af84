// Text from the keyboard, from input methods and from the clipboard, on its way to the open screen.
//
// An input method would take the keys that steer, so SDL's text input is on only where there is
// something to type into. Main thread only.
#pragma once

#include "client/game/app.h"

// Around the reading of each frame's events.
void typing_begin(App *app);
void typing_end(App *app);

// Takes text that was typed, or that is being composed.
void typing_handle(App *app, const SDL_Event *event);
// Before acting on a key. A Korean input method ends a syllable at Space or Enter and lets that key
// through, and SDL queues the key ahead of the syllable. This takes the syllable first.
void typing_catch_up(App *app);
// Pastes on Ctrl+V and Shift+Insert. False for any other key.
bool typing_use_shortcut(App *app, SDL_Keysym key);

// These two are about the text of the key whose event was read last.
bool typing_key_types(Button button);
void typing_drop_key_text(void);
// For shortcuts. A layout without Latin letters has them where a US keyboard has.
bool typing_is_letter(SDL_Keysym key, char letter);
