/* A batch's settings: its own, and those that it passes to each tool.  */
#pragma once

#include "formats/formats.h"
#include "tool/tools.h"

typedef enum
{
  LAT_STAGE_AUTO,
  LAT_STAGE_YES,
  LAT_STAGE_NO
} LatStageUse;

typedef enum
{
  LAT_PREFER_RAW,
  LAT_PREFER_JPEG
} LatPrefer;

typedef enum
{
  LAT_SERIES_NO,
  LAT_SERIES_FIRST,
  LAT_SERIES_ALL
} LatSeriesUse;

typedef enum
{
  LAT_SPACE_SOURCE,
  LAT_SPACE_SRGB,
  LAT_SPACE_P3,
  LAT_SPACE_ADOBE,
  LAT_SPACE_PROPHOTO
} LatOutputSpace;

/* What each word of the option "format" stands for.  */
typedef struct
{
  LatFormat format;
  const gchar *extension;
  gboolean merged_light; /* it is not tone mapped */
} LatDelivery;

typedef struct
{
  gint format; /* see lat_delivery_of() */
  gint quality, count, size;
  LatOutputSpace space;
  LatSeriesUse series;
  LatStageUse flare, highlights;
  gboolean overwrite, dry_run, gain_map;
  gdouble headroom;
  LatPrefer prefer;
  gchar *operator_name, *shard;
} LatBatchSettings;

extern const LatTable lat_batch_table;

const LatDelivery *lat_delivery_of (const LatBatchSettings *settings);

/* Reference-counted.  */
typedef struct
{
  LatSettings *batch, *merge;
  LatSettings *tools[LAT_N_TOOLS]; /* NULL for one that is left out */
  gint shard, n_shards;            /* the first is 0 */
} LatBatchOptions;

/* New options from an options string; or NULL, with an error that names the key.  */
LatBatchOptions *lat_batch_options_parse (const gchar *text, GError **error);

/* The same for one picture that stays in GIMP: the keys that concern files are refused.  */
LatBatchOptions *lat_develop_options_parse (const gchar *text, GError **error);
LatBatchOptions *lat_batch_options_ref (LatBatchOptions *options);
void lat_batch_options_unref (LatBatchOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatBatchOptions, lat_batch_options_unref)

/* The settings of the tool STAGE, or NULL if it is not to run.  FUSED says that the merge made an
 * exposure fusion, which needs no tone mapping.  */
const LatSettings *lat_options_for_tool (const LatBatchOptions *options, gint stage,
                                         gboolean fused);
