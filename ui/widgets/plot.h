/* A small chart.  Its coordinates run from 0 to 1, rightward and upward.  */
#pragma once

#include "widgets/toolkit.h"

#define LAT_PLOT_POINTS 128
#define LAT_PLOT_TICKS 8

typedef enum
{
  LAT_PEN_RED = 0, /* a channel's index is its pen */
  LAT_PEN_GREEN = 1,
  LAT_PEN_BLUE = 2,
  LAT_PEN_PLAIN,
  LAT_PEN_FILLED
} LatPen;

typedef struct
{
  gfloat at;
  gchar label[16];
} LatTick;

typedef struct
{
  gint n_curves, n_ticks[2];
  LatPen pens[3];
  gfloat curves[3][LAT_PLOT_POINTS]; /* evenly spaced; NaN leaves a gap */
  LatTick ticks[2][LAT_PLOT_TICKS];  /* along the bottom, and up the side */
  gboolean clipped[2];               /* a warning at the left, and at the right */
} LatChart;

/* Returns the new curve's points, to be filled.  */
gfloat *lat_chart_add_curve (LatChart *chart, LatPen pen);
void lat_chart_add_tick (LatChart *chart, gint axis, gdouble at, const gchar *format, ...)
    G_GNUC_PRINTF (4, 5);

/* A plot keeps a copy of its chart.  */
GtkWidget *lat_plot_new (void);
void lat_plot_set_chart (GtkWidget *plot, const LatChart *chart);
