-- The one row holds every setting, as JSON by its key. To read many, this is planned far sooner than a subquery for each.
select map(list(key), list(value)) as setting from loaded.settings
