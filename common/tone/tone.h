/* Tone Map: from a scene's light to a display's, linear and within 0..1.  */
#pragma once

#include "tool/tool.h"
#include "tone/settings.h"

extern const LatTool lat_tone_tool;

/* A new filter; or NULL for a bad pin, or too little memory.  */
LatFilter *lat_tone_analyse (LatPicture *picture, const LatSettings *settings, GError **error);

/* FILTER's measurements of its picture, as a value for the key "pin".  FILTER owns the string.  */
const gchar *lat_tone_get_pin (const LatFilter *filter);
