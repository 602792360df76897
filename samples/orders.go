package samples

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"time"
)

// historyDays is eight working weeks.
const historyDays = 40

// orderChance is how likely a customer is to order on each working day.
var orderChance = map[time.Weekday]float64{
	time.Monday: 0.29, time.Tuesday: 0.26, time.Wednesday: 0.27, time.Thursday: 0.29, time.Friday: 0.33,
}

// CityOrders invents dated orders from the city's customers, as two CSV files: those of eight
// working weeks, and those of the day after. They are the same on every call.
func CityOrders() (history, nextDay []byte, err error) {
	table, err := Files.ReadFile("city/customers.csv")
	if err != nil {
		return nil, nil, err
	}
	customers, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err != nil {
		return nil, nil, err
	}
	rng := rand.New(rand.NewPCG(3, 3))
	date := time.Date(2026, time.January, 4, 0, 0, 0, 0, time.UTC)
	appendNextDay := func(orders []byte) []byte {
		date = nextWorkingDay(date)
		// As with the weather, the whole city is up to 8% busier or quieter on some days.
		chance := orderChance[date.Weekday()] * (0.92 + 0.16*rng.Float64())
		for _, c := range customers[1:] {
			if rng.Float64() < chance {
				id, lon, lat, demand := c[0], c[1], c[2], c[3]
				orders = fmt.Appendf(orders, "%s-%s,%s,%s,%s,%s\n",
					id, date.Format("0102"), date.Format(time.DateOnly), lon, lat, demand)
			}
		}
		return orders
	}
	const header = "id,date,lon,lat,demand\n"
	history = []byte(header)
	for range historyDays {
		history = appendNextDay(history)
	}
	return history, appendNextDay([]byte(header)), nil
}

func nextWorkingDay(date time.Time) time.Time {
	for {
		date = date.AddDate(0, 0, 1)
		if orderChance[date.Weekday()] > 0 {
			return date
		}
	}
}
