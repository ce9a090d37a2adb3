/* The settings of Remove Lens Flare.  */
#pragma once

#include <glib.h>

typedef enum
{
  LAT_FLARE_VEIL,
  LAT_FLARE_PSF,
  LAT_FLARE_AUTO
} LatFlareMethod;

typedef struct
{
  gdouble amount; /* of everything */
  gdouble veil, glow, streaks, spots;
  LatFlareMethod method;
  gdouble limit, core, threshold;
  gboolean sunstar, flare_layer, live;
  gchar *strokes, *marks, *spread_file, *save_spread;
} LatFlareSettings;
