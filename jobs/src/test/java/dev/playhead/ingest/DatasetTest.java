package dev.playhead.ingest;

import static dev.playhead.cli.Commands.CLUSTER;
import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.api.InputException;
import dev.playhead.query.Datasets;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.trace.Play;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatasetTest {
  @TempDir Path folder;

  private static Dataset<Row> sql(String query) {
    return CLUSTER.session().sql(query);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("long")
  void aDatasetGivesThePlaysOfTheSameRowsInAFile(boolean requests) throws IOException {
    String log = RandomAudience.csv(RandomAudience.lines(3, requests), requests);
    Dataset<Row> typed =
        CLUSTER
            .session()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(write(folder.resolve("log.csv"), log).toString())
            .withColumn("time", org.apache.spark.sql.functions.expr("timestamp_seconds(time)"));
    Path workspace = folder.resolve("out");
    Ingest.Result result =
        new Ingest(CONTEXT, typed.repartitionByRange(3, typed.col("time")), workspace.toString())
            .execute();
    assertThat(result.lines()).isEqualTo(log.lines().count() - 1);
    assertThat(rows(workspace, Tables.PLAYS))
        .containsExactlyInAnyOrderElementsOf(rows(ingested(folder, log), Tables.PLAYS));
    assertThat(
            new Ingest(CONTEXT, typed.repartition(2), workspace.toString())
                .append(true)
                .execute()
                .skipped())
        .containsOnly(Map.entry("ingested before", result.lines()));
  }

  @Test
  void nestedColumnsAreMappedAndBadRowsAreRejectedByNumber() throws IOException {
    Dataset<Row> events =
        sql(
            "select t `sent.at`, named_struct('id', 7) `user`, array(1) tags, 'v' video, a action,"
                + " p position from values (timestamp_ntz'2024-03-14 09:00:00', 'play', 0.0),"
                + " (timestamp_ntz'2024-03-14 09:00:05', 'jump', null), (timestamp_ntz'2024-03-14"
                + " 09:00:10', 'stop', 9.5) as e(t, a, p)");
    Path workspace = folder.resolve("out");
    Ingest.Result result =
        new Ingest(
                CONTEXT
                    .with("ingest.map.time", "sent.at")
                    .with("ingest.map.viewer", "user.id")
                    .with("ingest.hash-viewers", false),
                events,
                workspace.toString())
            .execute();
    assertThat(result.firstRejects()).singleElement().asString().contains("Dataset:2", "jump");
    assertThat(rows(workspace, Tables.PLAYS))
        .extracting(Play::viewer, Play::toSeconds, Play::startTimeMicros)
        .containsExactly(tuple("7", 9.5, 1_710_406_800_000_000L));
  }

  @Test
  void aDatasetWithoutTheNeededColumnsOrWithoutRowsIsRefused() {
    assertThatThrownBy(new Ingest(CONTEXT, sql("select 1 apples, 2 pears"), folder + "/a")::execute)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("apples");
    assertThatThrownBy(
            new Ingest(
                    CONTEXT,
                    sql("select 1 time, 'u' viewer, 'v' video, 'play' action where false"),
                    folder + "/a")
                ::execute)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("No usable line");
  }

  @Test
  @Tag("long")
  void eachTableIsADatasetThatNeverShowsALaterState() throws IOException {
    FileUtils.copyDirectory(new File("src/test/fixtures/workspace-v2"), folder.toFile());
    Datasets tables = new Datasets(CONTEXT, folder.toString());
    List<Table<?>> stored =
        Tables.ALL.stream().filter(table -> Files.exists(folder.resolve(table.name()))).toList();
    assertThat(tables.names())
        .isNotEmpty()
        .containsExactlyElementsOf(stored.stream().map(Table::name).toList());
    for (Table<?> table : stored) {
      assertThat(tables.table(table.name()).collectAsList())
          .as(table.name())
          .hasSameSizeAs(rows(folder, table));
    }
    Dataset<Row> sessions = tables.table("sessions");
    playhead("characterize", folder);
    assertThatThrownBy(sessions::collectAsList).hasMessageContaining("not exist");
    assertThatThrownBy(() -> tables.table("nothing")).hasMessageContaining("Choose from");
  }
}
