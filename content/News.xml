<?xml version="1.0" encoding="utf-8"?>
<!-- Newest first. A Headline becomes a link with isLink="true" and linkURL. Edits show at once. -->
<News>
  <Story>
    <Headline isLink="true" linkURL="/estimate">See what your land stores</Headline>
    <Dateline>December 21, 2026</Dateline>
    <BodyBlock>The estimator asks a few questions about your trees, then shows their carbon year by year and whether the land can be registered. You need no account.</BodyBlock>
  </Story>
  <Story>
    <Headline>Yearly forest updates are due on July 31</Headline>
    <Dateline>December 21, 2026</Dateline>
    <BodyBlock>Each registered forest reports on a year between January 1 and July 31 of the next. If nothing changed, the participant can file it in one step, without a forester.</BodyBlock>
    <BodyBlock>A late project is flagged until it catches up.</BodyBlock>
  </Story>
</News>
