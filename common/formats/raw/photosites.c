#include "formats/raw/photosites.h"

#include "base/maths.h"
#include "base/parallel.h"

#define LEAST_EXCESS 0.004 /* of the sensor's range */
#define STAR_SPILL 0.06    /* a star spills at least this share into adjacent sites */

#define BLOCK 64 /* sites that are screened at once */

typedef struct
{
  gsize index;
  guint16 value;
} Repair;

typedef struct
{
  const LatMosaic *mosaic;
  GArray **repairs; /* of each row, or NULL */
} Search;

/* Returns what the site AT should hold.  */
static guint16
repaired (const LatMosaic *mosaic, const guint16 *at, gint margin)
{
  const gssize down = (gssize) mosaic->pitch, period = mosaic->period,
               sides[] = { -1, 1, -down, down };
  gint largest = 0, sum = 0, spill = 0;

  for (gint k = 0; k < 4; k++)
    {
      const gssize turned = k < 2 ? sides[k] * down : -sides[k] / down;

      largest = MAX (largest, MAX (at[period * sides[k]], at[period * (sides[k] + turned)]));
      sum += at[period * sides[k]];
      spill += at[sides[k]] - at[(period + 1) * sides[k]];
    }

  const gint excess = *at - largest;
  return excess > MAX (largest - mosaic->black, 0) + margin && spill < 4 * STAR_SPILL * excess
             ? (guint16) (sum / 4)
             : *at;
}

LAT_INLINE gboolean
stands_out (const guint16 *at, gint period, gint margin)
{
  return *at > 2 * MAX (at[-period], at[period]) + margin;
}

LAT_VECTORISED static void
search_row (gpointer data, gint y)
{
  const Search *job = data;
  const LatMosaic *mosaic = job->mosaic;
  const gint period = mosaic->period, edge = period + 1, black = mosaic->black,
             margin = (gint) (LEAST_EXCESS * (mosaic->white - black));
  const guint16 *row = mosaic->samples + mosaic->pitch * y;

  for (gint start = edge; y >= edge && y < mosaic->height - edge && start < mosaic->width - edge;
       start += BLOCK)
    {
      const gint end = MIN (start + BLOCK, mosaic->width - edge);
      gint n_suspects = 0;

      for (gint x = start; x < end; x++)
        n_suspects += stands_out (row + x, period, margin - black);
      for (gint x = start; n_suspects > 0 && x < end; x++)
        {
          const Repair repair
              = { mosaic->pitch * y + x, stands_out (row + x, period, margin - black)
                                             ? repaired (mosaic, row + x, margin)
                                             : row[x] };

          if (repair.value == row[x])
            continue;
          if (!job->repairs[y])
            job->repairs[y] = g_array_new (FALSE, FALSE, sizeof (Repair));
          g_array_append_val (job->repairs[y], repair);
        }
    }
}

void
lat_mosaic_repair_hot_sites (const LatMosaic *mosaic)
{
  g_autofree GArray **repairs = g_new0 (GArray *, mosaic->height);

  lat_parallel_for (mosaic->height, mosaic->width, search_row, &(Search){ mosaic, repairs });
  for (gint y = 0; y < mosaic->height; y++)
    {
      g_autoptr (GArray) found = repairs[y];

      for (guint k = 0; found && k < found->len; k++)
        mosaic->samples[g_array_index (found, Repair, k).index]
            = g_array_index (found, Repair, k).value;
    }
}

guint
lat_clipping_level (const guint32 *counts, guint black, guint nominal, guint few)
{
  guint top = nominal, at_top = 0, below = 0;

  for (guint above = counts[top]; top > 0 && above < few;) /* past the hot pixels */
    above += counts[--top];

  /* Far below the nominal level, accept only a narrow spike that has samples just under it.  */
  const gboolean near = top >= 0.6 * nominal + 0.4 * black;
  const guint band = near ? nominal / 200 + 1 : 2;
  if (top < 0.2 * nominal + 0.8 * black || top < 100 * 2)
    return nominal;
  for (guint i = 0; i < band && band + i <= top; i++)
    at_top += counts[top - i];
  for (guint i = band; i < (near ? 2 * band : 100) && i <= top; i++)
    below += counts[top - i];
  return lat_trace ("clipping.spike", at_top)
                     > lat_trace ("clipping.needed", (near ? 4 : 1) * below + few)
                 && (near || below > 0)
             ? top
             : nominal;
}
