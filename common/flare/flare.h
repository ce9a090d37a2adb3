/* Remove Lens Flare: takes off the veil that a lens spreads from bright light over the shadows.  */
#pragma once

#include "flare/spread.h"
#include "image/filter.h"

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
  gboolean flare_layer;
  gchar *spread_file, *save_spread;
} LatFlareSettings;

extern const LatTool lat_flare_tool;

/* With a KNOWN spread function none is fitted.  The settings' own file is not read.  */
LatFilter *lat_flare_analyse (LatPicture *picture, const LatSettings *settings,
                              const LatSpread *known);
const LatSpread *lat_flare_get_spread (const LatFilter *filter);
