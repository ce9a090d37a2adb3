/* A batch's settings: its own, and those that it passes to each tool.  */
#pragma once

#include "formats/formats.h"
#include "tool/steps.h"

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
  gboolean series, overwrite, dry_run, gain_map;
  gdouble headroom;
  LatPrefer prefer;
  gchar *operator_name, *shard;
} LatBatchSettings;

extern const LatTable lat_batch_table;

typedef struct
{
  LatSettings *batch, *merge;
  LatSettings *steps[LAT_N_STEPS]; /* NULL for one that is left out */
  gint shard, n_shards;            /* the first is 0 */
} LatBatchOptions;

LatBatchOptions *lat_batch_options_parse (const gchar *text, GError **error);

/* The same for one picture that stays in GIMP: the keys that concern files are refused.  */
LatBatchOptions *lat_develop_options_parse (const gchar *text, GError **error);
void lat_batch_options_free (LatBatchOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatBatchOptions, lat_batch_options_free)

/* The settings of STEP, or NULL if a picture that is FUSED or not goes without it.  */
const LatSettings *lat_options_step (const LatBatchOptions *options, gint step, gboolean fused);
