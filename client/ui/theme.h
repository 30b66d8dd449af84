// The colours and measures that every screen shares. Measures are in the canvas's units.
#pragma once

#define COLOUR_TEXT 0xF2F5F8FFU
#define COLOUR_MUTED 0xA9B5C2FFU
#define COLOUR_ACCENT 0xFFC65CFFU
#define COLOUR_TROUBLE 0xFF9585FFU
#define COLOUR_PLUS 0xFF8478FFU // the two ways along the hidden axis
#define COLOUR_MINUS 0x82B4FFFFU
#define COLOUR_BACKDROP 0x090E16FFU
#define COLOUR_PANEL 0x151E2BF2U
#define COLOUR_GLASS 0x0B111AA6U // behind what is shown during play
#define COLOUR_CONTROL 0xFFFFFF14U
#define COLOUR_HOVER 0xFFFFFF2BU
#define COLOUR_FIELD 0x00000066U

#define TEXT_SMALL 13.0f
#define TEXT_NORMAL 16.0f
#define TEXT_TITLE 24.0f
#define LINE_HEIGHT 22.0f
#define ROW_HEIGHT 36.0f
#define ROW_GAP 6.0f
#define MARGIN 12.0f
#define CORNER 6.0f
