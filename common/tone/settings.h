/* The settings that all of Tone Map's operators share.  */
#pragma once

#include "settings/settings.h"

typedef enum
{
  LAT_CHANNEL_AUTO,
  LAT_CHANNEL_LUMINANCE,
  LAT_CHANNEL_VALUE
} LatChannel;

typedef enum
{
  LAT_COLOUR_AUTO,
  LAT_COLOUR_RATIO,
  LAT_COLOUR_POWER,
  LAT_COLOUR_LINEAR,
  LAT_COLOUR_PER_CHANNEL
} LatColourForm;

typedef enum
{
  LAT_EXPAND_NONE,
  LAT_EXPAND_BLEND,
  LAT_EXPAND_HIGHLIGHTS
} LatExpand;

typedef enum
{
  LAT_RESOLUTION_FAST,
  LAT_RESOLUTION_FULL
} LatResolution;

typedef enum
{
  LAT_OUTPUT_LAYER,
  LAT_OUTPUT_IMAGE
} LatOutput;

typedef struct
{
  gdouble exposure, saturation;
  gdouble temperature, tint, warmth, neutralise;
  gdouble contrast, blacks, whites, vibrance, sharpen;
  gboolean auto_exposure, anchor, auto_saturation, wrap;
  gchar *pin;
  LatChannel channel;
  LatColourForm colour;
  gdouble desaturate, desaturate_threshold, desaturate_power;
  gdouble gamma;
  LatExpand expand;
  gdouble expand_stops, expand_threshold, expand_peak;
  LatResolution resolution;
  LatOutput output;
  gboolean live;
} LatToneSettings;
