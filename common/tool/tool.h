/* The interface of a tool that turns one picture into another.  The procedures, the dialogs and the
 * GEGL operations all work through it.  */
#pragma once

#include "image/filter.h"
#include "settings/options.h"

typedef enum
{
  LAT_PLACE_LAYER,
  LAT_PLACE_LAYER_AND_REMOVED, /* and a second layer with what was taken away */
  LAT_PLACE_IMAGE
} LatPlacement;

typedef struct
{
  LatTable table;
  const gchar *operation; /* its name in GEGL */
  gboolean for_display;   /* its result is no longer the scene's light */
  LatFilter *(*analyse) (LatPicture *picture, const LatSettings *settings, GError **error);

  /* As ANALYSE, but with what LEADER measured in the first picture of a series.  */
  LatFilter *(*follow) (LatPicture *picture, const LatSettings *settings, const LatFilter *leader,
                        GError **error);

  /* The rest may be NULL.  */
  gboolean (*save_files) (const LatFilter *filter, const LatSettings *settings, GError **error);
  void (*report) (const LatFilter *filter, GString *report);
  LatPlacement (*place) (const LatSettings *settings);
} LatTool;

/* Returns FILTER's notes and measurements as a new string, for the user.  */
gchar *lat_tool_report (const LatTool *tool, const LatFilter *filter);

/* The facts of the tool's result, given the FACTS of its input.  */
LatFacts lat_tool_facts (const LatTool *tool, LatFacts facts);

/* For a tool that can stay on a layer as its GEGL operation.  */
#define LAT_PARAM_LIVE(Type)                                                                       \
  LAT_PARAM (BOOL, Type, live, "live", .flags = LAT_GIMP_ONLY | LAT_LIVE_FILTERS,                  \
             .label = N_ ("Keep as a live filter"),                                                \
             .tooltip                                                                              \
             = N_ ("Leave it on the layer as a filter that can be edited later; needs GIMP 3"))

gboolean lat_tool_is_live (const LatSettings *settings);
