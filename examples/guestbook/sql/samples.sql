insert into entry (name, place, message, signed_on) values
  ('Winter walker', 'Tromsø', 'Ice on the rail, nobody else for miles. Perfect.', 20250118),
  ('Birdwatch club', 'Texel', 'Eleven puffins, two gannets and one very bold gull.', 20250412),
  ('Class 4b', 'Whitby', 'We counted 143 steps. We would like a recount.', 20250520),
  ('Honeymooners', 'Kraków', 'Came for the sunset and stayed until the lamp was lit.', 20250607),
  ('Retired keeper', '', 'The brass is better polished than in my day. Well done.', 20250629),
  ('Sketchbook', 'Saint-Malo', 'Three drawings made, one lost to the wind.', 20250714),
  ('Fog enthusiast', 'Halifax', 'Saw absolutely nothing from the top. Five stars.', 20250803),
  ('Two cyclists', 'Utrecht', 'After 900 km of coast road, this is the view we''ll remember.', 20250822),
  ('Night ferry crew', 'Stornoway', 'We''ve steered by your light for years. Good to see it from the inside at last!', 20250913);
