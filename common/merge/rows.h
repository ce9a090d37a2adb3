/* One row of a tile, while it is being blended.  */
#pragma once

#include "merge/stages.h"

/* Rows of exactly a span would all fall on the same few lines of the cache.  */
#define LAT_ROW (LAT_SPAN + 16)

typedef struct
{
  gfloat sum[3][LAT_ROW], weight[LAT_ROW], variance[LAT_ROW];
  gfloat seen[LAT_ROW];     /* by how many frames that are trusted, legible and not clipped */
  gfloat glimpsed[LAT_ROW]; /* the same, legible or not */
  gfloat cover[LAT_ROW];

  /* For where none is: the kept frame, replaced by darker ones as far as it is clipped.  */
  gfloat bound[3][LAT_ROW];
  gfloat filled[LAT_ROW];  /* how much of the bound some frame has given */
  gfloat clipped[LAT_ROW]; /* how much of it is missing, or less than the light */
  gfloat last[LAT_ROW];    /* how much of it is the darkest frame's, past which none knows more */
} __attribute__ ((aligned (64))) LatSums;

/* One shot's row.  */
typedef struct
{
  LatSpan span;
  gfloat weight[LAT_ROW], variance[LAT_ROW], peak[LAT_ROW], trust[LAT_ROW];
} LatRow;

/* rebuild.c */
void lat_doubt_what_is_too_dark (const LatMerge *merge, const LatShot *shot, const LatSums *sums,
                                 LatRow *row);
void lat_add_to_bound (const LatMerge *merge, gint j, const LatRow *row, LatSums *sums);
void lat_rebuild (const LatMerge *merge, const LatSpan *span, LatSums *sums);
void lat_give_way_early (const LatShot *kept, LatRow *row);
void lat_keep_unclipped_channels (const LatMerge *merge, const LatRow *kept, LatSpan *span);
