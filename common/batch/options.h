/* A batch's settings: its own, and those that it passes to each tool.  */
#pragma once

#include "formats/formats.h"
#include "settings/settings.h"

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

typedef struct
{
  LatFormat format;
  gint quality, count;
  LatStageUse flare, highlights;
  gboolean series, overwrite, dry_run;
  LatPrefer prefer;
  gchar *operator_name, *shard;
} LatBatchSettings;

extern const LatTable lat_batch_table;

typedef struct
{
  LatSettings *batch, *merge, *tone;
  LatSettings *flare, *highlights; /* NULL when that stage is left out */
  gint shard, n_shards;            /* the first is 0 */
} LatBatchOptions;

LatBatchOptions *lat_batch_options_parse (const gchar *text, GError **error);
void lat_batch_options_free (LatBatchOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatBatchOptions, lat_batch_options_free)
