// A viewer who follows a script of stretches and rendition switches. players.py runs it.

const CODECS = 'video/mp4; codecs="avc1.42c00c, mp4a.40.2"';
const PATIENCE_MS = 150_000;

const PLAYERS = {
  hls(video, { url, buffer, reports }, fail) {
    const hls = new Hls({
      cmcd: reports ? {} : undefined,
      maxBufferLength: buffer,
      maxMaxBufferLength: buffer,
      // Whatever was played is dropped, so that a seek back is fetched again.
      backBufferLength: 0,
      startLevel: 0,
      enableWorker: false,
    });
    hls.on(Hls.Events.ERROR, (_, error) => error.fatal && fail(error.details));
    hls.on(Hls.Events.MANIFEST_PARSED, () => (hls.loadLevel = 0));
    hls.loadSource(url);
    hls.attachMedia(video);
    return { choose: (rank) => (hls.loadLevel = rank), close: () => hls.destroy() };
  },

  dash(video, { url, buffer }, fail) {
    const dash = dashjs.MediaPlayer().create();
    dash.updateSettings({
      streaming: {
        abr: { autoSwitchBitrate: { video: false }, initialBitrate: { video: 1 } },
        buffer: {
          bufferTimeDefault: buffer,
          bufferTimeAtTopQuality: buffer,
          bufferTimeAtTopQualityLongForm: buffer,
          bufferToKeep: 1,
          fastSwitchEnabled: false,
        },
      },
    });
    dash.on(dashjs.MediaPlayer.events.ERROR, (event) => fail(event.error.message));
    dash.initialize(video, url, false);
    // The default is a public time server, which on-demand titles do not need.
    dash.clearDefaultUTCTimingSources();
    return {
      choose: (rank) => dash.setRepresentationForTypeByIndex("video", rank, false),
      close: () => dash.destroy(),
    };
  },
};

// It goes by the video's own clock, so a busy machine makes it slower and changes no position.
async function watch(script) {
  if (!MediaSource.isTypeSupported(CODECS)) throw new Error(`This browser lacks ${CODECS}`);
  const video = document.body.appendChild(document.createElement("video"));
  const deadline = Date.now() + PATIENCE_MS;
  let failure;
  const player = PLAYERS[script.player](video, script, (cause) => (failure = cause));

  async function until(condition) {
    while (!condition()) {
      failure ??= video.error?.message ?? (Date.now() > deadline ? "it stalled" : undefined);
      if (failure) throw new Error(`${script.url} at ${video.currentTime} s: ${failure}`);
      await new Promise((resume) => setTimeout(resume, 100));
    }
  }

  await until(() => video.readyState >= video.HAVE_FUTURE_DATA);
  await video.play();
  const switches = [...script.switches];
  const played = [];
  for (const [first, last] of script.stretches) {
    if (played.length > 0) video.currentTime = first;
    await until(() => !video.seeking);
    const began = Date.now() / 1000;
    while (switches.length > 0 && first <= switches[0][0] && switches[0][0] < last) {
      const [position, rank] = switches.shift();
      await until(() => video.currentTime >= position);
      player.choose(rank);
    }
    await until(() => video.currentTime >= last);
    played.push({ from_s: first, to_s: video.currentTime, began, ended: Date.now() / 1000 });
  }
  player.close();
  return played;
}
