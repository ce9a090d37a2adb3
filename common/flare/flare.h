/* Remove Lens Flare: takes off the veil that a lens spreads from bright light over the shadows.  */
#pragma once

#include "flare/spread.h"
#include "tool/tool.h"

typedef enum
{
  LAT_FLARE_VEIL,
  LAT_FLARE_PSF
} LatFlareMethod;

typedef struct
{
  gdouble amount;
  LatFlareMethod method;
  gdouble limit, core, threshold;
  gboolean flare_layer, live;
  gchar *spread_file, *save_spread;
} LatFlareSettings;

extern const LatTool lat_flare_tool;

const LatSpread *lat_flare_get_spread (const LatFilter *filter);
