/* Dantzig's simplex method on the condensed tableau, which suits few unknowns and many rows.  */
#include "flare/veil.h"

#define MOST_PIVOTS 200
#define NEGLIGIBLE 1e-10

typedef struct
{
  gdouble *cells; /* N_ROWS rows, then the objective; the last column is the bound */
  gsize n_rows;
  gint n_columns;
} Tableau;

static gdouble *
row_of (const Tableau *tableau, gsize row)
{
  return tableau->cells + row * tableau->n_columns;
}

static void
pivot (const Tableau *tableau, gsize row, gint column)
{
  gdouble *leaving = row_of (tableau, row);
  const gdouble scale = 1 / leaving[column];

  leaving[column] = 1;
  for (gint k = 0; k < tableau->n_columns; k++)
    leaving[k] *= scale;
  for (gsize other = 0; other <= tableau->n_rows; other++)
    {
      gdouble *cells = row_of (tableau, other);
      const gdouble factor = cells[column];

      if (other == row)
        continue;
      cells[column] = 0;
      for (gint k = 0; k < tableau->n_columns; k++)
        cells[k] -= factor * leaving[k];
    }
}

/* The row that limits COLUMN first, or N_ROWS if none does.  */
static gsize
tightest_row (const Tableau *tableau, gint column)
{
  gsize tightest = tableau->n_rows;
  gdouble least = INFINITY;

  for (gsize row = 0; row < tableau->n_rows; row++)
    {
      const gdouble *cells = row_of (tableau, row);

      if (cells[column] > NEGLIGIBLE && cells[tableau->n_columns - 1] < least * cells[column])
        {
          least = cells[tableau->n_columns - 1] / cells[column];
          tightest = row;
        }
    }
  return tightest;
}

void
lat_maximise (const gfloat *rows, gsize n_rows, gint n_unknowns, const gdouble *gains, gdouble *x)
{
  g_autofree gdouble *cells = g_new0 (gdouble, (n_rows + 1) * (n_unknowns + 1));
  /* For each row, and then each column, the unknown that it stands for, counted from 1.  A slack
   * variable has 0.  */
  g_autofree gint *labels = g_new0 (gint, n_rows + n_unknowns);
  const Tableau tableau = { cells, n_rows, n_unknowns + 1 };
  gdouble *objective = row_of (&tableau, n_rows);

  for (gsize row = 0; row < n_rows; row++)
    for (gint k = 0; k <= n_unknowns; k++)
      row_of (&tableau, row)[k] = k < n_unknowns ? rows[row * n_unknowns + k] : 1;
  for (gint k = 0; k < n_unknowns; k++)
    {
      objective[k] = -gains[k];
      labels[n_rows + k] = k + 1;
      x[k] = 0;
    }
  for (gint n_pivots = 0; n_pivots < MOST_PIVOTS; n_pivots++)
    {
      gint column = 0;

      for (gint k = 1; k < n_unknowns; k++)
        column = objective[k] < objective[column] ? k : column;

      const gsize row = tightest_row (&tableau, column);
      if (objective[column] > -NEGLIGIBLE || row == n_rows)
        break;
      pivot (&tableau, row, column);

      const gint entering = labels[n_rows + column];
      labels[n_rows + column] = labels[row];
      labels[row] = entering;
    }
  for (gsize row = 0; row < n_rows; row++)
    if (labels[row])
      x[labels[row] - 1] = fmax (row_of (&tableau, row)[n_unknowns], 0);
}
